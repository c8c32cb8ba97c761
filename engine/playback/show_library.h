/*
 * The shows that an unattended player has loaded. A trigger can start any of them at once. A show
 * whose files have changed is read again when it next starts.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SHOW_LIBRARY_H
#define CUELIGHT_ENGINE_PLAYBACK_SHOW_LIBRARY_H

#include "base/log.h"
#include "engine/playback/loaded_show.h"
#include "engine/show/playlist.h"

#include <pthread.h>

enum { MAX_LATE_SHOWS = 4096 };

struct show_library;

/* How a library reads files. */
struct show_loader {
    /* As `playable_open`. */
    bool (*open)(struct playable *playable, const char *path, const struct compile_options *options,
                 struct problems *problems);
    /* Calls `show_library_add_late` for the shows in the folder that the library lacks. */
    void (*scan_folder)(struct show_library *library);
    const struct show_readers *readers;
};

/* A zeroed library is empty. It owns the shows in `entries` and `late_entries`. */
struct show_library {
    struct playlist playlist;
    ARRAY_OF(struct loaded_show *) entries; /* these can be played */
    ARRAY_OF(struct loaded_show *) list;
    struct loaded_show *idle; /* or NULL */
    size_t skipped;           /* the number of shows that failed to load or compile */

    const struct show_loader *loader; /* NULL if nothing is read again */
    const char *folder;               /* or NULL */
    struct compile_options options;
    ARRAY_OF(struct playable) retired; /* replaced, and perhaps still in a player */

    pthread_mutex_t lock;                        /* guards the rest, for `show_library_find` */
    ARRAY_OF(struct loaded_show *) late_entries; /* broken or absent at the start */
    uint64_t folder_fingerprint;
    struct arena arena;
};

void show_library_free(struct show_library *library);

/* Returns a new entry for a file, without reading it; or NULL if memory runs out. */
struct loaded_show *show_library_new_entry(struct show_library *library, const char *path);

/* The same, and adds it to `late_entries`. Also returns NULL if there are MAX_LATE_SHOWS. */
struct loaded_show *show_library_add_late(struct show_library *library, const char *path);

/*
 * Calls `playable_compile` for each show. One that cannot be played is reported, and becomes a late
 * entry. Returns false if none is left.
 */
bool show_library_compile(struct show_library *library, const struct compile_options *options,
                          struct problems *problems);

/* Finds a show by name, ignoring case and a show file's extension. Returns NULL if there is none.
 */
struct loaded_show *show_library_lookup(const struct show_library *library, const char *name);

/*
 * The same, but also looks for new files in the folder, and sets `error` if there is none. Another
 * thread may call this while the library is in use, but may then read only the entry's name.
 */
struct loaded_show *show_library_find(struct show_library *library, const char *name,
                                      struct error *error);

/* Returns the entries and then the late entries, and NULL past the last. */
struct loaded_show *show_library_at(struct show_library *library, size_t index);

/*
 * Reads the show again if its files have changed, or if it has never been read without errors. On
 * failure it logs the reason, and keeps the old version. Returns the time that this took.
 */
int64_t show_library_refresh(struct show_library *library, struct loaded_show *entry,
                             const struct log_sink *log_sink);

/* Frees the playables that were replaced, except one whose show is `in_use`. */
void show_library_free_retired(struct show_library *library, const struct show *in_use);

#endif
