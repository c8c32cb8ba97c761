/*
 * The fields of each object of the show format, described once. Reading, writing and checking all
 * go by these tables. A field's kind fixes the C type that it is stored as.
 */
#ifndef CUELIGHT_ENGINE_DOCUMENT_SCHEMA_H
#define CUELIGHT_ENGINE_DOCUMENT_SCHEMA_H

#include "engine/document/node.h"

enum field_kind {
    FIELD_TEXT,     /* const char * */
    FIELD_PATH,     /* const char *, relative to the file that names it */
    FIELD_FLAG,     /* bool */
    FIELD_CHOICE,   /* int, the word's index */
    FIELD_INTEGER,  /* int; one of the field's words is -1 less its index */
    FIELD_ADDRESS,  /* int, 7-bit, from a number or hex text */
    FIELD_NUMBER,   /* double */
    FIELD_COLOR,    /* struct color */
    FIELD_POSITION, /* int64_t, microseconds from the show's start */
    FIELD_LENGTH,   /* struct length */
    FIELD_VARIANT,  /* struct variant: a word that brings further fields */
    FIELD_OBJECT,   /* the object itself */
    FIELD_LIST,     /* LIST_OF(item) */
};

/* What a text is the name of. Only a time refers to a mark. */
enum reference {
    REFERS_NOTHING,
    REFERS_BUS,
    REFERS_DEVICE,
    REFERS_TARGET,
    REFERS_PATTERN,
    REFERS_MARK
};

/* A JSON file may name its schema, for a text editor's sake. */
#define SCHEMA_KEY "$schema"

struct binder;

struct field {
    const char *name;
    enum field_kind kind;
    size_t offset;
    bool required;
    const char *fallback; /* the default, as written (a list's, with spaces between); else zero */
    double min, max;      /* of numbers; `min` also of a length in µs, and a list's items */
    const char *const *words;             /* ends with NULL */
    const char *(*word_at)(size_t index); /* or words from a table elsewhere */
    const struct schema *(*variant_at)(size_t index);
    const struct schema *schema; /* of an object, or of a list's items */
    bool may_be_file;            /* an object, or the path of a file that holds one */
    bool (*applies)(const struct node *object); /* NULL for a field that always does */
    enum reference refers;
    const char *sample; /* what the editor starts it with, where the kind's usual will not do */
    const char *help;
};

/*
 * An object's struct starts with `const struct node *node`, which stays NULL where an optional
 * object is left out. A variant's struct does not, since its fields lie in its owner's node.
 */
struct schema {
    const char *name;
    size_t size;
    const struct field *fields; /* ends with a NULL name; bound in this order */
    bool is_scalar;             /* a list item that is written as the bare value of its one field */

    /* Optional. Checks what one field cannot, and fills in what follows from the fields. */
    void (*finish)(void *object, const struct node *node, struct binder *binder);
};

struct variant {
    const struct schema *schema; /* NULL where the word was wrong */
    void *fields;
};

#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        size_t count;                                                                              \
    }

/* Starts a row of a table. */
#define FIELD(text, field_kind, type, member)                                                      \
    .name = (text), .kind = (field_kind), .offset = offsetof(type, member)

#define NAME_FIELD(type)                                                                           \
    {                                                                                              \
        FIELD("name", FIELD_TEXT, type, name), .required = true, .help = "a name of your choice"   \
    }

static inline bool field_applies(const struct field *field, const struct node *object)
{
    return !field->applies || field->applies(object);
}

/* The words that a field takes, one by one; NULL past the last. */
const char *field_word(const struct field *field, size_t index);

/* The word's index, whatever its letter case, or -1. */
int field_find_word(const struct field *field, const char *word);

/* The field whose word chooses a variant, or NULL. */
const struct field *schema_variant_field(const struct schema *schema);

/* The variant that an object's node chooses, or NULL. */
const struct schema *schema_variant(const struct schema *schema, const struct node *object);

/* A field of the schema or of `variant`, which may be NULL. */
const struct field *schema_field(const struct schema *schema, const struct schema *variant,
                                 const char *name);

#endif
