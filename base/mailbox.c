#include "base/mailbox.h"

static void drop_oldest(struct mailbox *mailbox)
{
    mailbox->first = (mailbox->first + 1) % MAILBOX_SIZE;
    mailbox->count--;
}

static void post(void *context, const char *news)
{
    struct mailbox *mailbox = context;
    pthread_mutex_lock(&mailbox->lock);
    if (mailbox->count == MAILBOX_SIZE) {
        drop_oldest(mailbox);
    }
    error_set(&mailbox->news[(mailbox->first + mailbox->count++) % MAILBOX_SIZE], "%s", news);
    pthread_mutex_unlock(&mailbox->lock);
}

struct listener mailbox_open(struct mailbox *mailbox)
{
    mailbox->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    mailbox->first = mailbox->count = 0;
    return (struct listener){post, mailbox};
}

static bool take(struct mailbox *mailbox, struct error *news)
{
    pthread_mutex_lock(&mailbox->lock);
    bool has_news = mailbox->count > 0;
    if (has_news) {
        *news = mailbox->news[mailbox->first];
        drop_oldest(mailbox);
    }
    pthread_mutex_unlock(&mailbox->lock);
    return has_news;
}

void mailbox_deliver(struct mailbox *mailbox, const struct listener *listener)
{
    for (struct error news; take(mailbox, &news);) {
        listener->hear(listener->context, news.message);
    }
}
