#define _GNU_SOURCE
#include "host.h"

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

#include "native/doorbell.h"

int toroid_serve_import(uintptr_t caller, uint32_t index, toroid_place* places);  // In Go.

#define KICK_SIGNAL (SIGRTMIN + 9)

static __thread toroid_library* running;
static __thread int thread_id;

// The compiler's own jump is cheaper to prepare than the C library's, but Clang
// lacks it on arm64.
#if defined(__x86_64__)
#define SET_JUMP(buffer) __builtin_setjmp((void**)(buffer))
#define JUMP(buffer) __builtin_longjmp((void**)(buffer), 1)
#else
#define SET_JUMP(buffer) _setjmp(buffer)
#define JUMP(buffer) _longjmp(buffer, 1)
#endif

static void escape(void) { JUMP(running->escape); }

// Leaves a design that spins. Jumping is safe only from the model's own code,
// where the C library holds no lock; elsewhere the next kick tries again.
static void on_kick(int signal, siginfo_t* info, void* context) {
  (void)signal, (void)info;
  const mcontext_t* machine = &((const ucontext_t*)context)->uc_mcontext;
#if defined(__x86_64__)
  const uintptr_t pc = machine->gregs[REG_RIP];
#elif defined(__aarch64__)
  const uintptr_t pc = machine->pc;
#else
#error "Toroid runs on x86-64 and arm64"
#endif
  toroid_library* const l = running;
  if (!l || !l->link->interrupt || pc < l->base || pc >= l->end) return;
  // Kicks are blocked in here, or queued ones would nest and overflow the signal
  // stack. The jump skips the return that would unblock them.
  running = NULL;
  pthread_sigmask(SIG_SETMASK, &((const ucontext_t*)context)->uc_sigmask, NULL);
  JUMP(l->escape);
}

int toroid_kick(const toroid_library* library) {
  const int thread = __atomic_load_n(&library->thread, __ATOMIC_ACQUIRE);
  if (thread) syscall(SYS_tgkill, getpid(), thread, KICK_SIGNAL);
  return thread != 0;
}

static void set_up(void) {
  struct sigaction action = {.sa_sigaction = on_kick};
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART;
  sigaction(KICK_SIGNAL, &action, NULL);
}

static int find_code(struct dl_phdr_info* object, size_t size, void* data) {
  (void)size;
  toroid_library* library = data;
  for (int i = 0; i < object->dlpi_phnum; i++) {
    const uintptr_t base = object->dlpi_addr + object->dlpi_phdr[i].p_vaddr;
    const uintptr_t end = base + object->dlpi_phdr[i].p_memsz;
    if (object->dlpi_phdr[i].p_type == PT_LOAD && (uintptr_t)library->serve - base < end - base) {
      library->base = base;
      library->end = end;
      return 1;
    }
  }
  return 0;
}

toroid_library* toroid_load(const char* path, char* error, size_t size) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, set_up);
  void* handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  void* serve = handle ? dlsym(handle, "toroid_serve") : NULL;
  toroid_library* library = serve ? calloc(1, sizeof *library) : NULL;
  if (!library) {
    snprintf(error, size, "%s", serve ? "out of memory" : dlerror());
    return NULL;
  }
  library->handle = handle;
  library->serve = (void (*)(toroid_link*))serve;
  dl_iterate_phdr(find_code, library);
  return library;
}

void toroid_unload(toroid_library* library) {
  dlclose(library->handle);
  free(library);
}

int toroid_in_c_library(const char* name) {
  void* const libm = dlopen("libm.so.6", RTLD_LAZY | RTLD_NODELETE);  // The search goes on into libc.
  const int found = libm && dlsym(libm, name);
  if (libm) dlclose(libm);
  return found;
}

void toroid_lend(toroid_library* library, toroid_link* link) {
  library->link = link;
  link->escape = escape;
  link->call_import = toroid_serve_import;
}

void toroid_call(uintptr_t address) {
  toroid_library* const library = (toroid_library*)address;
  library->link->request.rings++;
  if (__builtin_expect(SET_JUMP(library->escape), 0)) {
    library->ruined = 1;
  } else {
    if (__builtin_expect(!thread_id, 0)) thread_id = (int)syscall(SYS_gettid);
    running = library;
    __atomic_store_n(&library->thread, thread_id, __ATOMIC_RELEASE);
    library->serve(library->link);
  }
  running = NULL;
  __atomic_store_n(&library->thread, 0, __ATOMIC_RELEASE);
  library->link->reply.rings++;
}

void toroid_forsake(toroid_library* library) {
  running = NULL;
  library->ruined = 1;
  library->link->fault = TOROID_INTERRUPTED;
  __atomic_store_n(&library->thread, 0, __ATOMIC_RELEASE);
}

int toroid_exchange(uintptr_t link_address, toroid_door* door) {
  toroid_link* const link = (toroid_link*)link_address;
  toroid_ring(&link->request, door);
  return toroid_await(link, &link->reply, door);
}
