#include "editor/actions/overlay.h"

#include <ctype.h>
#include <string.h>

#include "editor/model/references.h"
#include "editor/ui/widgets/text_field.h"

void overlay_close(struct overlay *overlay)
{
    overlay->kind = OVER_NOTHING;
    overlay->bar_menu = 0;
    overlay->shows_span = false;
    overlay->scroll = (struct scroll){0};
}

void overlay_open(struct overlay *overlay, struct ui *ui, int kind)
{
    overlay_close(overlay);
    overlay->kind = kind;
    ui->events.key = 0; /* the key that opened it must not answer it too */
    ui_blur(ui);
}

struct menu *overlay_menu(struct overlay *overlay, struct ui *ui, SDL_Rect anchor,
                          menu_chooser *choose)
{
    overlay_open(overlay, ui, OVER_MENU);
    overlay->choose = choose;
    menu_start(&overlay->menu, anchor);
    return &overlay->menu;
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

void overlay_ask(struct overlay *overlay, struct ui *ui, const struct question *question)
{
    overlay_open(overlay, ui, OVER_QUESTION);
    overlay->question = *question;
}

void overlay_alert(struct overlay *overlay, struct ui *ui, const char *title, const char *text)
{
    struct question question = {.answers = {{"OK", NULL}}};
    SDL_snprintf(question.title, sizeof question.title, "%s", title);
    SDL_snprintf(question.text, sizeof question.text, "%s", text);
    overlay_ask(overlay, ui, &question);
}

void overlay_files(struct editor_ui *editor, struct file_request request, const char *name,
                   void (*take)(struct editor_ui *editor, const char *path))
{
    const char *own = editor->session.has_show ? editor->session.origin.path : NULL;
    overlay_open(&editor->overlay, &editor->ui, OVER_FILES);
    editor->overlay.take_file = take;
    file_browser_open(&editor->overlay.browser, &editor->ui, request, own ? own : ".", name);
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
