/* The modes of a terminal. Declared only. */
#pragma once

#include <sys/types.h>

typedef unsigned tcflag_t, speed_t;
typedef unsigned char cc_t;

enum { VINTR, VQUIT, VERASE, VKILL, VEOF, VTIME, VMIN, VSTART = 8, VSTOP, VSUSP, VEOL, NCCS = 32 };
enum { IGNBRK = 01, BRKINT = 02, IGNPAR = 04, PARMRK = 010, INPCK = 020, ISTRIP = 040 };
enum { INLCR = 0100, IGNCR = 0200, ICRNL = 0400, IXON = 02000, IXANY = 04000, IXOFF = 010000 };
enum { OPOST = 01, ONLCR = 04, OCRNL = 010 };
enum { CSIZE = 060, CS5 = 0, CS6 = 020, CS7 = 040, CS8 = 060, CSTOPB = 0100, CREAD = 0200 };
enum { PARENB = 0400, PARODD = 01000, HUPCL = 02000, CLOCAL = 04000 };
enum { ISIG = 01, ICANON = 02, ECHO = 010, ECHOE = 020, ECHOK = 040, ECHONL = 0100 };
enum { NOFLSH = 0200, TOSTOP = 0400, ECHOCTL = 01000, IEXTEN = 0100000 };
enum { B9600 = 015, B19200, B38400, B57600 = 010001, B115200 };
enum { TCSANOW, TCSADRAIN, TCSAFLUSH };
enum { TCIFLUSH, TCOFLUSH, TCIOFLUSH };

struct termios {
    tcflag_t c_iflag, c_oflag, c_cflag, c_lflag;
    cc_t c_line, c_cc[NCCS];
};

int tcgetattr(int, struct termios *);
int tcsetattr(int, int, const struct termios *);
int tcdrain(int);
int tcflush(int, int);
void cfmakeraw(struct termios *);
speed_t cfgetispeed(const struct termios *);
speed_t cfgetospeed(const struct termios *);
int cfsetispeed(struct termios *, speed_t);
int cfsetospeed(struct termios *, speed_t);
