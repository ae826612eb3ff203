// The VPI module that runs the kernel inside vvp. It inherits the link's memory
// as descriptor 3 and the doorbell's pipes as descriptors 4 and 5.
//
// It writes only at the start of a step or once the design is at rest, and has
// no value-change callbacks, so nothing re-enters it or sees half a step.
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <thread>

#include "doorbell.h"
#include "icarus_backend.h"
#include "placement.h"

namespace toroid {
namespace {

// Releases differ on whether a system task's text is const.
using Text = decltype(s_vpi_systf_data::user_data);

constexpr int kMemory = 3, kRequests = 4, kReplies = 5;

// The warnings of a load that has taken its whole file.
constexpr const char* kHarmless[] = {"Not enough words", "1364-2005", " digits ("};

toroid_link* link;
IcarusBackend* backend;
Kernel<IcarusBackend>* kernel;
toroid_door door{kRequests, kReplies, 0, 0};
Placement placement;
bool finishing;
std::vector<uint64_t> alarms;  // Steps that are sure to come, the nearest last.

void drive(Next next);

void call_back(int reason, uint64_t delay, PLI_INT32 (*routine)(p_cb_data)) {
  s_vpi_time time{vpiSimTime, static_cast<PLI_UINT32>(delay >> 32), static_cast<PLI_UINT32>(delay), 0};
  s_cb_data data{reason, routine, nullptr, &time, nullptr, 0, nullptr};
  vpi_register_cb(&data);
}

PLI_INT32 on_alarm(p_cb_data) { return 0; }

PLI_INT32 on_rest(p_cb_data) {
  if (!finishing) drive(kernel->settled());
  return 0;
}

PLI_INT32 on_step(p_cb_data) {
  s_vpi_time time{vpiSimTime, 0, 0, 0};
  vpi_get_time(nullptr, &time);
  const uint64_t now = uint64_t{time.high} << 32 | time.low;
  if (alarms.back() == now) alarms.pop_back();
  drive(kernel->arrived(now));
  return 0;
}

void await_request() {
  if (!toroid_await(link, &link->request, &door)) _exit(1);
}

// Replies, then serves Go until it asks for something that takes simulation.
void hand_over() {
  if (link->fault) backend->take_output();
  for (;;) {
    placement.review(*link);
    toroid_ring(&link->reply, &door);
    await_request();
    if (link->op == TOROID_RUN || link->op == TOROID_FINISH) return;
    kernel->serve();
  }
}

void drive(Next next) {
  for (; next == Next::Wake; next = kernel->proceed()) {
    hand_over();
    if (link->op == TOROID_FINISH) {
      finishing = true;
      vpi_control(vpiFinish, 0);
      return;
    }
  }
  if (next == Next::Settle) return call_back(cbReadWriteSynch, 0, on_rest);
  const uint64_t horizon = kernel->horizon();
  if (alarms.empty() || horizon < alarms.back()) {
    alarms.push_back(horizon);
    call_back(cbAfterDelay, horizon - link->now, on_alarm);
  }
  call_back(cbNextSimTime, 0, on_step);
}

PLI_INT32 on_initialised(p_cb_data) {
  link->at_start = 1;
  backend->collect_output();
  drive(Next::Wake);
  return 0;
}

PLI_INT32 on_start(p_cb_data) {
  await_request();
  backend->open(link->text);
  link->precision = vpi_get(vpiTimePrecision, nullptr);
  call_back(cbReadWriteSynch, 0, on_initialised);
  return 0;
}

PLI_INT32 on_end(p_cb_data) {
  if (!finishing) {
    report_fault(*link, TOROID_FINISHED, "", 0, "");
    hand_over();
  }
  backend->take_output();
  finishing = true;
  toroid_ring(&link->reply, &door);
  return 0;
}

// The build puts a call of one of these before each $error, $fatal, $stop and
// $finish, since Icarus tells VPI of none of them.
template <uint32_t Fault>
PLI_INT32 on_marker(Text) {
  vpiHandle call = vpi_handle(vpiSysTfCall, nullptr);
  const int line = vpi_get(vpiLineNo, call);
  if (has_fault(*link)) return 0;
  backend->take_output();
  link->report_at = link->output_length;
  report_fault(*link, Fault, vpi_get_str(vpiFile, call), line, "");
  return 0;
}

// The build puts calls of these two around each $readmemh and $readmemb, so all that
// is printed between them is vvp's own. It carries on after any complaint.
PLI_INT32 before_load(Text) {
  backend->take_output();
  return 0;
}

PLI_INT32 after_load(Text) {
  char words[8192] = {};
  fflush(stdout);
  if (pread(STDOUT_FILENO, words, sizeof words - 1, 0) <= 0) return 0;
  for (char *rest, *line = strtok_r(words, "\n", &rest); line; line = strtok_r(nullptr, "\n", &rest)) {
    const bool loaded = !strncmp(line, "WARNING: ", 9) && std::ranges::any_of(kHarmless, [=](auto w) { return strstr(line, w); });
    if (!loaded) report_fault(*link, TOROID_UNLOADED, "", 0, line);
  }
  backend->take_output();
  return 0;
}

PLI_INT32 on_real_array(Text) {
  backend->learn_real_array(vpi_handle(vpiSysTfCall, nullptr));
  return 0;
}

// Ends vvp when Go is gone, even if the design spins, and bounds the output of
// a design that prints while it spins.
void guard() {
  for (pollfd peer{kRequests, POLLHUP, 0}; poll(&peer, 1, 100) <= 0;) {
    struct stat output;
    if (fstat(STDOUT_FILENO, &output) == 0 && output.st_size > 4 * TOROID_OUTPUT_BYTES &&
        ftruncate(STDOUT_FILENO, TOROID_OUTPUT_BYTES) != 0) {
      break;
    }
  }
  _exit(1);
}

void load() {
  void* memory = mmap(nullptr, sizeof *link, PROT_READ | PROT_WRITE, MAP_SHARED, kMemory, 0);
  if (memory == MAP_FAILED) {
    perror("toroid: mapping the link");
    _exit(1);
  }
  link = static_cast<toroid_link*>(memory);
  backend = new IcarusBackend{*link};
  kernel = new Kernel<IcarusBackend>{*link, *backend};
  std::thread{guard}.detach();
  s_vpi_systf_data markers[] = {
      {vpiSysTask, 0, "$toroid_stopped", on_marker<TOROID_STOPPED>, nullptr, nullptr, nullptr},
      {vpiSysTask, 0, "$toroid_finished", on_marker<TOROID_FINISHED>, nullptr, nullptr, nullptr},
      {vpiSysTask, 0, "$toroid_before_load", before_load, nullptr, nullptr, nullptr},
      {vpiSysTask, 0, "$toroid_after_load", after_load, nullptr, nullptr, nullptr},
      {vpiSysTask, 0, "$toroid_real_array", nullptr, on_real_array, nullptr, nullptr},
  };
  for (s_vpi_systf_data& marker : markers) vpi_register_systf(&marker);
  call_back(cbStartOfSimulation, 0, on_start);
  call_back(cbEndOfSimulation, 0, on_end);
}

}  // namespace
}  // namespace toroid

extern "C" {
void (*vlog_startup_routines[])() = {toroid::load, nullptr};
}
