#include "tests/support/oversize.h"

#include <stdio.h>
#include <unistd.h>

#include "formats/document/document_file.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define SHOW "{'cuelight': 1, "
#define BUS "'buses': [{'name': 'm', 'type': 'spi', 'clock': 1000000}"
#define LAMP                                                                                       \
    SHOW "'rig': {" BUS "], 'devices': [{'name': 'd', 'chip': 'tlc5955', 'bus': 'm'}],"            \
         "'fixtures': [{'name': 'g0', 'device': 'd', 'count': 48}]"
#define SPACES "                                                                "

static const struct oversize files[] = {
    {"large.json", "limit of 64 MB", SHOW, SPACES, "}", 1 << 20},
    {"large.lms", "limit of 128 MB", "<sequence>", SPACES, "</sequence>", 1 << 21},
    {"large.txt", "limit of 8 MB", "", "1\t1\tlabel #\n", "", 1 << 20},
    {"playlist.json", "up to 1 MB", SHOW "'shows': [", SPACES, "]}", 1 << 14},
    {"euros.json", "as UTF-8, larger than", SHOW "'title': '", "\x80\x80\x80\x80", "'}", 6000000},
    {"deep.json", "more than 32 deep", "", "[", "", 1000000},
    {"deep.xml", "more than 32 deep", "<show>", "<rig>", "", 33},
    {"parts.json", "more than 2,000,000 cues", SHOW "'marks': [", "{},", "]}", 2000000},
    {"parts.xsq", "more than 2,000,000 cues", "<xsequence>", "<a/>", "</xsequence>", 2000000},
    {"values.json", "more than 10,000,000 values", SHOW "'marks': [", "1,", "]}", 10000000},
    {"fields.json", "more than 1,000 fields", SHOW, "'a#': 1,", "}", 1000},
    {"fields.xml", "more than 1,000 fields", "<show", " a#='1'", "/>", 100000},
    {"packed.xsq", "limit of 128 MB", "<xsequence>", "<CompressedData size='200000000'/>",
     "</xsequence>", 1},
    {"buses.json", "1,024 buses", SHOW "'rig': {" BUS,
     ",{'name': 'b#', 'type': 'spi', 'clock': 1e6}", "]}}", 1024},
    {"supplies.json", "the limit is 63 besides",
     SHOW "'rig': {'power': {'supply_volts': 5, 'led_volts': 3}, 'supplies': [",
     "{'name': 's#', 'supply_volts': 5, 'led_volts': 3},", "]}}", 64},
    {"channels.json", "2,097,152 channels", SHOW "'rig': {" BUS "], 'devices': [",
     "{'name': 'd#', 'chip': 'tlc5955', 'bus': 'm'},", "]}}", 43691},
    {"group.json", "more than 1,048,576 pixels",
     SHOW "'rig': {'fixtures': [{'name': 'a', 'count': 1048576}, {'name': 'b'}],"
          "'groups': [{'name': 'g', 'members': ['a', 'b']}]}}",
     "", "", 0},
    {"count.json", "from 1 to 1048576",
     SHOW "'rig': {'fixtures': [{'name': 'a', 'count': 1048577}]}}", "", "", 0},
    {"ranges.json", "1,048,576 fixtures and pixel ranges",
     LAMP "}, 'tracks': [{'target': 'g0', 'pixels': '", "1,", "1'}]}", 1 << 20},
    {"overlaps.json", "67,108,864 pixels that may overlap",
     SHOW
     "'rig': {'fixtures': [{'name': 'a', 'count': 1048576}], 'groups': [{'name': 'g', 'members': [",
     "'a',", "'a']}]}}", 65},
    {"long.json", "0 to 24 hours", LAMP "}, 'duration': 86401}", "", "", 0},
    {"fast.json", "from 1 to 1000", LAMP "}, 'fps': 1001}", "", "", 0},
    {"patterns.json", "more than 1,000,000 cues",
     LAMP "}, 'patterns': [{'name': 'p', 'for': 0.001}], 'tracks': [{'target': 'g0', 'cues': ["
          "{'type': 'pattern', 'name': 'p', 'at': 0, 'for': 1001}]}]}",
     "", "", 0},
};

const struct oversize *oversize_at(size_t index)
{
    return index < COUNT_OF(files) ? &files[index] : NULL;
}

static void write_piece(FILE *file, const char *piece, size_t index)
{
    for (size_t plain; *piece; piece += plain + (piece[plain] != '\0')) {
        plain = strcspn(piece, "'#~");
        fwrite_unlocked(piece, 1, plain, file);
        if (piece[plain] == '\'') {
            fputc('"', file);
        } else if (piece[plain]) {
            fprintf(file, "%zu", index + (piece[plain] == '#'));
        }
    }
}

struct process oversize_refuse(const struct oversize *oversize, const char *cap)
{
    struct short_string path = scratch_path(oversize->name);
    FILE *file = fopen(path.text, "we");
    require(file);
    write_piece(file, oversize->head, 0);
    for (size_t i = 0; i < oversize->count; i++) {
        write_piece(file, oversize->piece, i);
    }
    write_piece(file, oversize->tail, 0);
    require(fclose(file) == 0);
    struct short_string command =
        format_text(document_can_save(path.text) ? "%s; exec \"$0\" check $1"
                                                 : "%s; exec \"$0\" convert $1 o.json",
                    cap);
    struct process process =
        process_run((const char *const[]){"sh", "-c", command.text, PROGRAM, oversize->name, NULL});
    assert_contains(process.err, oversize->refusal);
    require(process.status == 1 && unlink(path.text) == 0);
    return process;
}
