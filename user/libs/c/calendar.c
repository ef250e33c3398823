/* Dates, for programs that stamp their output. Local time is UTC. */
#include <defs.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { DAY = 24 * 60 * 60, THURSDAY = 4, DATE_TEXT_SIZE = sizeof "Thu Jan  1 00:00:00 1970\n" };

static const char *const weekdays[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                       "Thursday", "Friday", "Saturday"};
static const char *const months[] = {"January",   "February", "March",    "April",
                                     "May",       "June",     "July",     "August",
                                     "September", "October",  "November", "December"};

/* A time_t reaches only from 1901 to 2038, and there every fourth year is a leap year. */
static int year_length(int year)
{
    return 365 + (year % 4 == 0);
}

static int month_length(int year, int month)
{
    static const uint8_t lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

    return lengths[month] + (month == 1 && year % 4 == 0);
}

struct tm *gmtime_r(const time_t *time, struct tm *date)
{
    int second = (*time % DAY + DAY) % DAY, day = *time / DAY - (*time % DAY < 0);

    *date = (struct tm){.tm_sec = second % 60,
                        .tm_min = second / 60 % 60,
                        .tm_hour = second / 3600,
                        .tm_wday = (day % 7 + 7 + THURSDAY) % 7,
                        .tm_year = 70};
    while (day < 0)
        day += year_length(--date->tm_year);
    while (day >= year_length(date->tm_year))
        day -= year_length(date->tm_year++);
    date->tm_yday = day;
    while (day >= month_length(date->tm_year, date->tm_mon))
        day -= month_length(date->tm_year, date->tm_mon++);
    date->tm_mday = day + 1;
    return date;
}

/* As on Linux, all threads share this result, and that of asctime. */
struct tm *gmtime(const time_t *time)
{
    static struct tm date;

    return gmtime_r(time, &date);
}

struct tm *localtime_r(const time_t *time, struct tm *date)
{
    return gmtime_r(time, date);
}

struct tm *localtime(const time_t *time)
{
    return gmtime(time);
}

time_t mktime(struct tm *date)
{
    int month = (date->tm_mon % 12 + 12) % 12, year = date->tm_year + (date->tm_mon - month) / 12;
    int64_t day = date->tm_mday - 1;

    if (year < 1 || year > 138)
        return -1;
    day += (year - 70) * 365 + (year + 3) / 4 - (70 + 3) / 4;
    while (month > 0)
        day += month_length(year, --month);

    int64_t second = ((day * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
    time_t time = (time_t)second;

    if (time != second)
        return -1;
    gmtime_r(&time, date);
    return time;
}

/* What a conversion is short for, or NULL. */
static const char *expansion(char conversion)
{
    static const char letters[] = "cDxFRTXrntZz%";
    static const char *const formats[] = {
        "%a %b %e %T %Y", "%m/%d/%y", "%D", "%Y-%m-%d", "%H:%M", "%R:%S", "%T",
        "%I:%M:%S %p",    "\n",       "\t", "UTC",      "+0000", "%"};
    const char *found = strchr(letters, conversion);

    return found ? formats[found - letters] : NULL;
}

static int write_conversion(char *to, size_t size, char conversion, const struct tm *date)
{
    static const char letters[] = "dHImMSy";
    const int two_digits[] = {date->tm_mday,      date->tm_hour, (date->tm_hour + 11) % 12 + 1,
                              date->tm_mon + 1,   date->tm_min,  date->tm_sec,
                              date->tm_year % 100};
    const char *found = strchr(letters, conversion);

    if (found)
        return snprintf(to, size, "%02d", two_digits[found - letters]);
    switch (conversion) {
    case 'a':
    case 'A':
        return snprintf(to, size, "%.*s", conversion == 'a' ? 3 : -1, weekdays[date->tm_wday]);
    case 'b':
    case 'B':
        return snprintf(to, size, "%.*s", conversion == 'b' ? 3 : -1, months[date->tm_mon]);
    case 'e':
        return snprintf(to, size, "%2d", date->tm_mday);
    case 'j':
        return snprintf(to, size, "%03d", date->tm_yday + 1);
    case 'p':
        return snprintf(to, size, date->tm_hour < 12 ? "AM" : "PM");
    case 'w':
        return snprintf(to, size, "%d", date->tm_wday);
    case 'Y':
        return snprintf(to, size, "%d", date->tm_year + 1900);
    default:
        return snprintf(to, size, "%%%c", conversion);
    }
}

/* Returns the length, which is at least `size` if the text does not fit. */
static size_t write_date(char *to, size_t size, const char *format, const struct tm *date)
{
    size_t length = 0;

    for (; *format && length < size; format++) {
        if (*format != '%' || !format[1])
            to[length++] = *format;
        else if (expansion(*++format))
            length += write_date(to + length, size - length, expansion(*format), date);
        else
            length += write_conversion(to + length, size - length, *format, date);
    }
    return length;
}

size_t strftime(char *to, size_t size, const char *format, const struct tm *date)
{
    size_t length = write_date(to, size, format, date);

    if (length >= size)
        return 0;
    to[length] = '\0';
    return length;
}

char *asctime_r(const struct tm *date, char *text)
{
    return strftime(text, DATE_TEXT_SIZE, "%c\n", date) ? text : NULL;
}

char *asctime(const struct tm *date)
{
    static char text[DATE_TEXT_SIZE];

    return asctime_r(date, text);
}

char *ctime_r(const time_t *time, char *text)
{
    return asctime_r(localtime_r(time, &(struct tm){0}), text);
}

char *ctime(const time_t *time)
{
    return asctime(localtime(time));
}

/* There are no time zones to choose from. */
void tzset(void)
{
}
