/* A circular doubly linked list. The links live inside the items, so nothing is allocated.
 * The head is a link like the others; an empty list is a head that points to itself. */
#pragma once

#include <defs.h>

typedef struct list_link {
    struct list_link *next, *prev;
} list_link_t;

#define LIST_INITIALIZER(head)                                                                     \
    {                                                                                              \
        &(head), &(head)                                                                           \
    }

/* Points `item` at each item in turn. The body must not remove it and then go on. */
#define list_for_each(item, head, type, member)                                                    \
    for (type *item = container_of((head)->next, type, member); &item->member != (head);           \
         item = container_of(item->member.next, type, member))

ALWAYS_INLINE void list_init(list_link_t *head)
{
    head->next = head->prev = head;
}

ALWAYS_INLINE bool list_empty(const list_link_t *head)
{
    return head->next == head;
}

ALWAYS_INLINE void list_insert_after(list_link_t *place, list_link_t *link)
{
    list_link_t *next = place->next;

    link->prev = place;
    link->next = next;
    next->prev = link;
    place->next = link;
}

ALWAYS_INLINE void list_push_back(list_link_t *head, list_link_t *link)
{
    list_insert_after(head->prev, link);
}

ALWAYS_INLINE void list_remove(list_link_t *link)
{
    list_link_t *next = link->next, *prev = link->prev;

    prev->next = next;
    next->prev = prev;
}
