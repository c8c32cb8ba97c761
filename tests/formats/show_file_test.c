#include "formats/show_file.h"

#include <sys/stat.h>

#include "formats/document/json.h"
#include "tests/support/random_show.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

static struct show *load(const char *path)
{
    struct problems problems = {0};
    struct show *show = show_file_load(path, &problems);
    problems_free(&problems);
    require_that(show, "%s", problems_of_file(path));
    return show;
}

/* Frees the show, and loads what was saved. */
static struct show *save_and_reload(struct show *show, const char *name)
{
    struct error error;
    require_that(show_file_save(show, scratch_path(name).text, &error), "%s", error.message);
    show_free(show);
    return load(scratch_path(name).text);
}

static void assert_same(const struct node *a, const struct node *b)
{
    require(a && b && a->kind == b->kind && node_count(a) == node_count(b));
    if (a->text) {
        assert_string_equal(a->text, b->text);
    }
    const struct node *item = b->first_child;
    for (const struct node *child = a->first_child; child; child = child->next, item = item->next) {
        assert_same(child, child->key ? node_find(b, child->key) : item);
    }
}

static void assert_round_trip(const char *path)
{
    struct show *original = load(path);
    struct show *back = save_and_reload(save_and_reload(load(path), "there.xml"), "back.json");
    assert_same(original->node, back->node);
    show_free(original);
    show_free(back);
}

TEST(json_and_xml_convert_without_loss)
{
    assert_round_trip(
        scratch_write(
            "odd.json",
            "{'cuelight': 1, 'title': 'Caf\\u00e9 <\\'&\\'>\\n\\t\\\\ \xe2\x98\x85', 'fps': 5e1, "
            "'tempo': {'bpm': 120.50},"
            "'marks': [{'name': '12', 'at': '8b'}, {'name': 'true', 'at': 0.10}], 'tracks': [],"
            "'rig': {'buses': [{'name': 'm', 'type': 'i2c', 'clock': 400000, 'shared': true, "
            "'other_addresses': ['0x48', 73]}]}}")
            .text);
    assert_round_trip(
        scratch_write("balance.json",
                      "{'cuelight': 1, " PCA9955_RIG(
                          "{'name': 'a', 'device': 'chip', 'colors': 'rg', 'current_ma': 5, "
                          "'gain': [1, 0.50]},"
                          "{'name': 'b', 'device': 'chip', 'channel': 2, 'on_off': true}") "}")
            .text);
    for (uint64_t seed = 1; seed <= 10; seed++) {
        assert_round_trip(random_show_write(seed).text);
    }
}

TEST(xml_has_elements_for_items_and_attributes_for_scalars)
{
    struct show *show = load(
        scratch_write(
            "hand.xml",
            "<show cuelight='1'><!-- a comment -->\n<rig>"
            "<buses><bus name='m' type='spi' clock='1000000'/></buses><devices><device name='d' "
            "chip='tlc5955' bus='m'/></devices>"
            "<fixtures><fixture name='a' device='d'><place shape='point' x='1' "
            "y='2'/></fixture></fixtures>"
            "<groups><group name='g'><members><member name='a'/></members></group></groups></rig>"
            "<tracks><track target='g'><cues><cue type='keys' at='0' for='2s'><keys><key at='0' "
            "color='red'/></keys></cue></cues></track></tracks>"
            "</show>")
            .text);
    assert_int_equal(show->duration_us, 2000000);
    assert_int_equal(show->tracks.items[0].target->pixel_count, 1);
    show_free(show);
}

TEST(a_separate_rig_stays_separate_and_is_still_found)
{
    require(mkdir(scratch_path("elsewhere").text, 0700) == 0);
    scratch_write("rig.json", "{'buses': []}");
    struct show *show =
        save_and_reload(load_text("{'cuelight': 1, 'rig': 'rig.json'}"), "elsewhere/show.xml");
    assert_string_equal(node_find(show->node, "rig")->text, "../rig.json");
    show_free(show);

    show = save_and_reload(load(scratch_path("rig.json").text), "rig.xml");
    assert_null(show->node);
    show_free(show);
}

TEST(broken_text_is_refused_with_its_line)
{
    const char *const cases[][2] = {

        {"{'cuelight': 1\n'rig': {}}", ":2: this is not valid JSON; check for a missing comma"},
        {"{'cuelight': 1,\n'rig': {", ":2: this is not valid JSON; the file ends too early"},
        {"{'cuelight': 1, 'rig': {}}\n\n}", ":3: there is more after the last bracket"},

        {"{'cuelight': 1,\n'title': 'a\\u0000b'}", ":2: a string contains a NUL"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]",
         ":1: nested more than 32 deep"},
        {" \n", ":1: the file is empty"},
        {"<show cuelight='1'>\n<rig></show>", ":2: this is not valid XML"},
        {"<sequence/>", ":1: this file holds a <sequence>"},
        {"<show cuelight='1'><rig/>\n<marks><cue name='a' at='1'/></marks></show>",
         ":2: marks[0]: <cue> does not belong"},
        {"<show cuelight='1'>\n<rig>text</rig></show>", ":2: rig: text is not allowed here"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(problems_of_text(cases[i][0]), cases[i][1]);
    }
}

TEST(json_nodes_keep_their_lines_and_the_text_of_their_numbers)
{
    static const char text[] = "// [1,\n"
                               "{\"a\": /* \"x\",\n"
                               "*/ 1.50E+1, \"b\\\"\":\n"
                               "[\"\\\\u0000 // \", true,\n"
                               "\n"
                               "{}, -0,],}";
    struct arena arena = {0};
    struct error error;
    const struct node *root = json_parse(text, strlen(text), "lines.json", &arena, &error);
    require(root && root->line == 2 && node_count(root) == 2);
    assert_int_equal(node_find(root, "a")->line, 2);
    assert_string_equal(node_find(root, "a")->text, "1.50E+1");
    const struct node *list = node_find(root, "b\"");
    require(list && list->line == 3 && node_count(list) == 4);
    assert_string_equal(list->first_child->text, "\\u0000 // ");
    const struct node *flag = list->first_child->next;
    assert_true(flag->kind == NODE_FLAG && flag->line == 4 && strcmp(flag->text, "true") == 0);
    assert_true(flag->next->kind == NODE_OBJECT && flag->next->line == 6 && !flag->next->text);
    assert_string_equal(list->last_child->text, "-0");
    arena_free(&arena);
}

TEST(xml_reads_no_entity)
{
    scratch_write("secret.txt", "hidden words");
    const char *found = problems_of_text("<!DOCTYPE show [<!ENTITY e SYSTEM 'secret.txt'>]><show "
                                         "cuelight='1'><rig>&e;</rig></show>");
    assert_string_equal(found, "show.json:1: DOCTYPE is not allowed; remove it\n");
}

TEST(a_show_that_cannot_be_saved_says_why)
{
    require(mkdir(scratch_path("caf\xe9").text, 0700) == 0);
    scratch_write("caf\xe9/rig.json", "{'buses': []}");
    struct show *show =
        load(scratch_write("caf\xe9/show.json", "{'cuelight': 1, 'rig': 'rig.json'}").text);
    struct error error;
    require(!show_file_save(show, scratch_path("missing/copy.json").text, &error));
    assert_contains(error.message, "No such file or directory");
    require(!show_file_save(show, scratch_path("copy.json").text, &error));
    assert_contains(error.message, "\"café/rig.json\", since it is not UTF-8");
    show_free(save_and_reload(show, "caf\xe9/copy.json"));
}

RUN_TESTS(CASE(a_show_that_cannot_be_saved_says_why), CASE(json_and_xml_convert_without_loss),
          CASE(xml_has_elements_for_items_and_attributes_for_scalars),
          CASE(a_separate_rig_stays_separate_and_is_still_found),
          CASE(broken_text_is_refused_with_its_line),
          CASE(json_nodes_keep_their_lines_and_the_text_of_their_numbers),
          CASE(xml_reads_no_entity))
