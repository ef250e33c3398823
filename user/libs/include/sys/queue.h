/* BSD's linked lists, as macros. `link` names the field by which an item is in the list.
 *
 *     SLIST    singly linked               LIST     doubly linked
 *     STAILQ   singly linked, with a tail  TAILQ    doubly linked, with a tail
 *
 * A `prev` or `last` field holds the address of a `next` or `first` field. */
#pragma once

#include <stddef.h>

/* clang-format off */
#define __STEPS(steps) do { steps; } while (0)
#define __FOREACH(item, first, next) for ((item) = (first); (item); (item) = (next))

/* Puts the item where the pointer `*place` leads. `then` may look at `__place` and `__item`. */
#define __LINK(place, item, next, then)                                                            \
    __STEPS(__typeof__(*(place)) __item = (item); __typeof__(place) __place = (place);             \
            __item->next = *__place; *__place = __item; then)

/* Takes the item out of a singly linked list. `then` may look at the `__place` that led to it. */
#define __UNLINK(first, item, next, then)                                                          \
    __STEPS(__typeof__(&(first)) __place = &(first);                                               \
            while (*__place != (item)) __place = &(*__place)->next;                                \
            *__place = (*__place)->next; then)

#define SLIST_HEAD(name, type)               struct name { struct type *slh_first; }
#define SLIST_HEAD_INITIALIZER(head)         {NULL}
#define SLIST_ENTRY(type)                    struct { struct type *sle_next; }
#define SLIST_FIRST(head)                    ((head)->slh_first)
#define SLIST_NEXT(item, link)               ((item)->link.sle_next)
#define SLIST_EMPTY(head)                    (!SLIST_FIRST(head))
#define SLIST_INIT(head)                     __STEPS(SLIST_FIRST(head) = NULL)
#define SLIST_FOREACH(item, head, link)      __FOREACH(item, SLIST_FIRST(head), SLIST_NEXT(item, link))
#define SLIST_INSERT_HEAD(head, item, link)  __LINK(&SLIST_FIRST(head), item, link.sle_next, )
#define SLIST_INSERT_AFTER(old, item, link)  __LINK(&SLIST_NEXT(old, link), item, link.sle_next, )
#define SLIST_REMOVE(head, item, type, link) __UNLINK(SLIST_FIRST(head), item, link.sle_next, )
#define SLIST_REMOVE_HEAD(head, link)        SLIST_REMOVE(head, SLIST_FIRST(head), , link)

#define STAILQ_HEAD(name, type)          struct name { struct type *stqh_first, **stqh_last; }
#define STAILQ_HEAD_INITIALIZER(head)    {NULL, &(head).stqh_first}
#define STAILQ_ENTRY(type)               struct { struct type *stqe_next; }
#define STAILQ_FIRST(head)               ((head)->stqh_first)
#define STAILQ_NEXT(item, link)          ((item)->link.stqe_next)
#define STAILQ_EMPTY(head)               (!STAILQ_FIRST(head))
#define STAILQ_INIT(head)                __STEPS(*((head)->stqh_last = &STAILQ_FIRST(head)) = NULL)
#define STAILQ_FOREACH(item, head, link) __FOREACH(item, STAILQ_FIRST(head), STAILQ_NEXT(item, link))
#define __STAILQ_LINK(head, place, item, link)                                                     \
    __LINK(place, item, link.stqe_next,                                                            \
           if (!STAILQ_NEXT(__item, link)) (head)->stqh_last = &STAILQ_NEXT(__item, link))
#define STAILQ_INSERT_HEAD(head, item, link)       __STAILQ_LINK(head, &STAILQ_FIRST(head), item, link)
#define STAILQ_INSERT_TAIL(head, item, link)       __STAILQ_LINK(head, (head)->stqh_last, item, link)
#define STAILQ_INSERT_AFTER(head, old, item, link) __STAILQ_LINK(head, &STAILQ_NEXT(old, link), item, link)
#define STAILQ_REMOVE(head, item, type, link)                                                      \
    __UNLINK(STAILQ_FIRST(head), item, link.stqe_next, if (!*__place) (head)->stqh_last = __place)
#define STAILQ_REMOVE_HEAD(head, link) STAILQ_REMOVE(head, STAILQ_FIRST(head), , link)

#define LIST_HEAD(name, type)          struct name { struct type *lh_first; }
#define LIST_HEAD_INITIALIZER(head)    {NULL}
#define LIST_ENTRY(type)               struct { struct type *le_next, **le_prev; }
#define LIST_FIRST(head)               ((head)->lh_first)
#define LIST_NEXT(item, link)          ((item)->link.le_next)
#define LIST_EMPTY(head)               (!LIST_FIRST(head))
#define LIST_INIT(head)                __STEPS(LIST_FIRST(head) = NULL)
#define LIST_FOREACH(item, head, link) __FOREACH(item, LIST_FIRST(head), LIST_NEXT(item, link))
#define __LIST_LINK(place, item, link)                                                             \
    __LINK(place, item, link.le_next, __item->link.le_prev = __place;                              \
           if (LIST_NEXT(__item, link)) LIST_NEXT(__item, link)->link.le_prev = &LIST_NEXT(__item, link))
#define LIST_INSERT_HEAD(head, item, link)  __LIST_LINK(&LIST_FIRST(head), item, link)
#define LIST_INSERT_AFTER(old, item, link)  __LIST_LINK(&LIST_NEXT(old, link), item, link)
#define LIST_INSERT_BEFORE(old, item, link) __LIST_LINK((old)->link.le_prev, item, link)
#define LIST_REMOVE(item, link)                                                                    \
    __STEPS(if (LIST_NEXT(item, link)) LIST_NEXT(item, link)->link.le_prev = (item)->link.le_prev; \
            *(item)->link.le_prev = LIST_NEXT(item, link))

#define TAILQ_HEAD(name, type)          struct name { struct type *tqh_first, **tqh_last; }
#define TAILQ_HEAD_INITIALIZER(head)    {NULL, &(head).tqh_first}
#define TAILQ_ENTRY(type)               struct { struct type *tqe_next, **tqe_prev; }
#define TAILQ_FIRST(head)               ((head)->tqh_first)
#define TAILQ_NEXT(item, link)          ((item)->link.tqe_next)
#define TAILQ_EMPTY(head)               (!TAILQ_FIRST(head))
#define TAILQ_INIT(head)                __STEPS(*((head)->tqh_last = &TAILQ_FIRST(head)) = NULL)
#define TAILQ_FOREACH(item, head, link) __FOREACH(item, TAILQ_FIRST(head), TAILQ_NEXT(item, link))

/* An entry is laid out as a head is, so two steps back and one forward lead to the item before. */
#define TAILQ_LAST(head, name)       (*((struct name *)(head)->tqh_last)->tqh_last)
#define TAILQ_PREV(item, name, link) (*((struct name *)(item)->link.tqe_prev)->tqh_last)
#define TAILQ_FOREACH_REVERSE(item, head, name, link)                                              \
    __FOREACH(item, TAILQ_LAST(head, name), TAILQ_PREV(item, name, link))

/* The field that leads back to the item. */
#define __TAILQ_BACK(head, item, link)                                                             \
    (*(TAILQ_NEXT(item, link) ? &TAILQ_NEXT(item, link)->link.tqe_prev : &(head)->tqh_last))
#define __TAILQ_LINK(head, place, item, link)                                                      \
    __LINK(place, item, link.tqe_next, __item->link.tqe_prev = __place;                            \
           __TAILQ_BACK(head, __item, link) = &TAILQ_NEXT(__item, link))
#define TAILQ_INSERT_HEAD(head, item, link)       __TAILQ_LINK(head, &TAILQ_FIRST(head), item, link)
#define TAILQ_INSERT_TAIL(head, item, link)       __TAILQ_LINK(head, (head)->tqh_last, item, link)
#define TAILQ_INSERT_AFTER(head, old, item, link) __TAILQ_LINK(head, &TAILQ_NEXT(old, link), item, link)
#define TAILQ_INSERT_BEFORE(old, item, link)                                                       \
    __LINK((old)->link.tqe_prev, item, link.tqe_next, __item->link.tqe_prev = __place;             \
           TAILQ_NEXT(__item, link)->link.tqe_prev = &TAILQ_NEXT(__item, link))
#define TAILQ_REMOVE(head, item, link)                                                             \
    __STEPS(__TAILQ_BACK(head, item, link) = (item)->link.tqe_prev;                                \
            *(item)->link.tqe_prev = TAILQ_NEXT(item, link))
/* clang-format on */
