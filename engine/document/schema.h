/*
 * Tables that describe the fields of each object in the show format. They drive reading, writing
 * and validation. A field's kind determines the C type in which it is stored.
 */
#ifndef CUELIGHT_ENGINE_DOCUMENT_SCHEMA_H
#define CUELIGHT_ENGINE_DOCUMENT_SCHEMA_H

#include "engine/document/node.h"

enum field_kind {
    FIELD_TEXT,     /* const char * */
    FIELD_PATH,     /* const char *, relative to the file that contains it */
    FIELD_FLAG,     /* bool */
    FIELD_CHOICE,   /* int, an index into the field's words */
    FIELD_INTEGER,  /* int; the field's word i is stored as -1 - i */
    FIELD_ADDRESS,  /* int, 7-bit, from a number or hex text */
    FIELD_NUMBER,   /* double */
    FIELD_COLOR,    /* struct color */
    FIELD_POSITION, /* int64_t, microseconds from the show's start */
    FIELD_LENGTH,   /* struct length */
    FIELD_QUANTITY, /* const char *, a number or a length whose meaning another field gives */
    FIELD_VARIANT,  /* struct variant: a word that selects further fields */
    FIELD_OBJECT,   /* the object's struct, embedded */
    FIELD_LIST,     /* LIST_OF(item) */
};

/* The kind of item that a text field names. Only times refer to marks. */
enum reference {
    REFERS_NOTHING,
    REFERS_BUS,
    REFERS_DEVICE,
    REFERS_TARGET,
    REFERS_PATTERN,
    REFERS_MARK,
    REFERS_SUPPLY,
};

/* A JSON file may name its JSON Schema, for text editors. */
#define SCHEMA_KEY "$schema"

struct binder;

struct field {
    const char *name;
    enum field_kind kind;
    size_t offset;
    bool required;
    const char *fallback;     /* default as text (space-separated for a list); NULL means zero */
    double min, max;          /* range; `min` also limits a length in µs or a list's item count */
    const char *const *words; /* allowed keywords, ending with NULL */
    const char *(*word_at)(size_t index); /* alternative to `words` */
    const struct schema *(*variant_at)(size_t index);
    const struct schema *schema;                /* of an object, or of a list's items */
    bool may_be_file;                           /* the object may be given as a file path */
    bool (*applies)(const struct node *object); /* NULL if the field always applies */
    enum reference refers;
    bool is_constant;   /* no curve can change it */
    bool is_period;     /* a curve on it changes the speed of a motion, and never makes it jump */
    const char *sample; /* initial value in the editor; NULL for the kind's default */
    const char *help;
};

/*
 * Describes one type of object. Its struct starts with `const struct node *node`, which stays NULL
 * if an optional object is omitted. A variant's struct has no such member, since its fields are in
 * the node of the object that contains it.
 */
struct schema {
    const char *name;
    size_t size;
    const struct field *fields; /* ends with a NULL name; bound in this order */
    bool is_scalar;             /* a list item written as the bare value of its only field */

    /* Optional. Runs checks that involve several fields, and computes derived members. */
    void (*finish)(void *object, const struct node *node, struct binder *binder);
};

struct variant {
    const struct schema *schema; /* NULL if the word was invalid */
    void *fields;
};

#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): this is a type */                      \
        size_t count;                                                                              \
    }

/* The first members of a `struct field` initialiser. */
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

/* Returns the field's keyword at `index`, or NULL after the last one. */
const char *field_word(const struct field *field, size_t index);

/* Returns the index of a keyword, ignoring case, or -1. */
int field_find_word(const struct field *field, const char *word);

/* Returns the field that selects the schema's variant, or NULL if it has none. */
const struct field *schema_variant_field(const struct schema *schema);

/* Returns the variant that `object` selects, or NULL if it selects no valid one. */
const struct schema *schema_variant(const struct schema *schema, const struct node *object);

/* Finds a field in `schema` or in `variant`, which may be NULL. Returns NULL if there is none. */
const struct field *schema_field(const struct schema *schema, const struct schema *variant,
                                 const char *name);

#endif
