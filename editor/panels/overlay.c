#include "editor/panels/overlay.h"

#include <ctype.h>
#include <string.h>

#include "editor/edit/references.h"
#include "editor/widgets/text_field.h"

void overlay_close(struct desk *desk)
{
    desk->overlay.kind = OVER_NOTHING;
    desk->overlay.bar_menu = 0;
    desk->overlay.shows_span = false;
    desk->overlay.scroll = (struct scroll){0};
}

void overlay_open(struct desk *desk, int kind)
{
    overlay_close(desk);
    desk->overlay.kind = kind;
    desk->ui.events.key = 0; /* the key that opened it must not answer it too */
    ui_blur(&desk->ui);
}

struct menu *overlay_menu(struct desk *desk, SDL_Rect anchor, menu_chooser *choose)
{
    overlay_open(desk, OVER_MENU);
    desk->overlay.choose = choose;
    menu_start(&desk->overlay.menu, anchor);
    return &desk->overlay.menu;
}

void menu_add_names(struct menu *menu, const struct document *document, enum reference kind,
                    const struct node *except, const char *checked)
{
    const struct node *list = NULL;
    for (const struct node *object = NULL; (object = next_named(document, kind, object));) {
        if (object != except) {
            struct menu_item *item = menu_add(menu, field_text(object, "name"), 0);
            item->is_checked = strcmp(item->text.text, checked) == 0;
            item->follows_rule = list && object->parent != list;
            list = object->parent;
        }
    }
    if (!list) {
        menu_add(menu, "There are none yet", 0)->is_disabled = true;
    }
}

void overlay_ask(struct desk *desk, const struct question *question)
{
    overlay_open(desk, OVER_QUESTION);
    desk->overlay.question = *question;
}

void overlay_alert(struct desk *desk, const char *title, const struct error *error)
{
    struct question question = {.text = *error, .answers = {{"OK", NULL}}};
    error_set(&question.title, "%s", title);
    overlay_ask(desk, &question);
}

void overlay_files(struct desk *desk, struct file_request request, const char *name,
                   void (*take)(struct desk *desk, const char *path))
{
    const char *own = desk->studio.has_show ? desk->studio.origin.path : NULL;
    overlay_open(desk, OVER_FILES);
    desk->overlay.take_file = take;
    file_browser_open(&desk->overlay.browser, &desk->ui, request, own ? own : ".", name);
}

struct short_string title_of(const char *name)
{
    static const char *const words[][2] = {
        {"at", "Start"},       {"for", "Length"},
        {"color", "Colour"},   {"colors", "Colours"},
        {"fps", "Frame rate"}, {"bpm", "BPM"},
        {"rext", "Rext, Ω"},   {"clock", "Clock, Hz"},
        {"gsclk", "GSCLK"},    {"led_volts", "LED volts"},
    };
    static const char *const units[][2] = {
        {"_ma", "mA"}, {"_ms", "ms"}, {"_db", "dB"}, {"_c", "°C"}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcmp(name, words[i][0]) == 0) {
            return format_text("%s", words[i][1]);
        }
    }
    struct short_string title = format_text("%s", name);
    const char *ending = strrchr(name, '_');
    for (size_t i = 0; ending && i < COUNT_OF(units); i++) {
        if (strcmp(ending, units[i][0]) == 0) {
            title = format_text("%.*s, %s", (int)(ending - name), name, units[i][1]);
        }
    }
    for (char *letter = title.text; (letter = strchr(letter, '_'));) {
        *letter = ' ';
    }
    title.text[0] = (char)toupper((unsigned char)title.text[0]);
    return title;
}
