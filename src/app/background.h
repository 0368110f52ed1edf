/* Threads that compute while the window draws. */
#pragma once

#ifdef __linux__
#include <sys/resource.h>
#endif

/* For work that has to follow a drag. It gets a tenth of a processor that is busy drawing, where
 * the lowest priority would get a seventieth. */
enum {
  PC_NICENESS_FOLLOWING = 10
};

/* Lets drawing go first, which matters where the processor draws too. Only Linux can do that for
 * one thread. `niceness` runs from 1 to 19. */
static inline void pc_thread_lower_priority(int niceness) {
#ifdef __linux__
  setpriority(PRIO_PROCESS, 0, niceness);
#endif
}
