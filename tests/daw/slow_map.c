/* Preloaded into a host, it shows each of the host's windows 30 ms late, as a busy machine does. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <unistd.h>

int XMapWindow(void *display, unsigned long window) {
  int (*map)(void *, unsigned long) = dlsym(RTLD_NEXT, "XMapWindow");
  usleep(30000);
  return map(display, window);
}
