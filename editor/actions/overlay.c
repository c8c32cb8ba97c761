#include "editor/actions/overlay.h"

#include <ctype.h>
#include <string.h>

#include "editor/model/references.h"
#include "editor/ui/widgets/text_field.h"
#include "engine/effects/effect.h"

void overlay_close(struct overlay *overlay)
{
    overlay->kind = OVERLAY_NONE;
    overlay->bar_menu = 0;
    overlay->shows_span = false;
    overlay->scroll = (struct scroll){0};
}

void overlay_open(struct overlay *overlay, struct ui *ui, int kind)
{
    overlay_close(overlay);
    overlay->kind = kind;
    ui->events.key = 0; /* the key that opened the overlay must not also act on it */
    ui_blur(ui);
}

struct menu *overlay_menu(struct overlay *overlay, struct ui *ui, SDL_Rect anchor,
                          menu_callback *on_item_chosen)
{
    overlay_open(overlay, ui, OVERLAY_MENU);
    overlay->on_item_chosen = on_item_chosen;
    menu_start(&overlay->menu, anchor);
    return &overlay->menu;
}

void overlay_effects(struct editor_ui *editor, SDL_Rect anchor, menu_callback *on_item_chosen)
{
    struct menu *menu = overlay_menu(&editor->overlay, &editor->ui, anchor, on_item_chosen);
    editor->overlay.kind = OVERLAY_EFFECTS;
    for (size_t i = 0; effect_schema_at(i); i++) {
        const struct effect *effect = (const struct effect *)effect_schema_at(i);
        menu_add(menu, title_of(effect->schema.name).text, (int)i)->is_disabled =
            effect->pattern && editor->session.outline.show->patterns.count == 0;
    }
}

void menu_add_names(struct menu *menu, const struct document *document, enum reference kind,
                    const struct node *except, const char *checked)
{
    const struct node *list = NULL;
    for (const struct node *object = NULL; (object = next_named(document, kind, object));) {
        if (object != except) {
            struct menu_item *item = menu_add(menu, field_text(object, "name"), 0);
            item->is_checked = strcmp(item->text.text, checked) == 0;
            item->has_separator = list && object->parent != list;
            list = object->parent;
        }
    }
    if (!list) {
        menu_add(menu, "There are none yet", 0)->is_disabled = true;
    }
}

void overlay_dialog(struct overlay *overlay, struct ui *ui, const struct dialog *dialog)
{
    overlay_open(overlay, ui, OVERLAY_DIALOG);
    overlay->dialog = *dialog;
}

void overlay_alert(struct overlay *overlay, struct ui *ui, const char *title, const char *text)
{
    struct dialog dialog = {.buttons = {{"OK", NULL}}};
    SDL_snprintf(dialog.title, sizeof dialog.title, "%s", title);
    SDL_snprintf(dialog.text, sizeof dialog.text, "%s", text);
    overlay_dialog(overlay, ui, &dialog);
}

void overlay_file_browser(struct editor_ui *editor, struct file_request request, const char *name,
                          void (*on_chosen)(struct editor_ui *editor, const char *path))
{
    const char *show_path = editor->session.has_show ? editor->session.origin.path : NULL;
    overlay_open(&editor->overlay, &editor->ui, OVERLAY_FILE_BROWSER);
    editor->overlay.on_file_chosen = on_chosen;
    file_browser_open(&editor->overlay.browser, &editor->ui, request, show_path ? show_path : ".",
                      name);
}

struct short_string title_of(const char *name)
{
    static const char *const words[][2] = {
        {"at", "Start"},           {"for", "Length"},
        {"color", "Colour"},       {"colors", "Colours"},
        {"fps", "Frame rate"},     {"bpm", "BPM"},
        {"rext", "Rext, Ω"},       {"clock", "Clock, Hz"},
        {"gsclk", "GSCLK"},        {"led_volts", "LED volts"},
        {"on_off", "On/off only"}, {"whole", "Whole length"},
        {"play", "Plays part"},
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
