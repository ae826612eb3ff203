// The memory that Go and a simulator share. Only one side touches it at a
// time: Go between exchanges, the simulator during one.
#ifndef TOROID_LINK_H
#define TOROID_LINK_H

#include <stdint.h>

enum {
  TOROID_TEXT_BYTES = 16 << 20,
  TOROID_OUTPUT_BYTES = 4 << 20,
  TOROID_ARENA_WORDS = 32 << 20,
};

// Requests, with the arguments that each takes from toroid_link.arg.
enum {
  TOROID_OPEN,         // seed, whether TOROID_POINTS may follow. text: top module, waves file, own stops and plusargs, each ended by NUL.
  TOROID_LIST,         // node. Replies in text, a line a child; see describe in kernel.h.
  TOROID_ATTACH,       // cell, node, array element, and for Verilator width << 32 | node flags
  TOROID_FETCH,        // cell
  TOROID_START_CLOCK,  // cell, time of the first rise, time high, time low
  TOROID_STOP_CLOCK,   // cell
  TOROID_RUN,          // Uses until and settle.
  TOROID_FINISH,       // Runs final blocks and closes the waves.
  TOROID_CLOSE,
  // The rest are Verilator's.
  TOROID_PEEK,      // bit. text: a scope and a variable, each ended by NUL. Replies in arg[1].
  TOROID_POKE,      // bit, level. text: the same.
  TOROID_START,     // Gives the inputs their queued values, runs the initial blocks, and settles.
  TOROID_POINTS,    // offset. Replies in text with the counters' description from there on.
  TOROID_COUNTERS,  // Replies with their values at reply_data, and their number in arg[0].
};

// Faults. All but TOROID_INTERRUPTED leave "file NUL detail" in text.
enum { TOROID_FINISHED = 1, TOROID_STOPPED, TOROID_FATAL, TOROID_UNLOADED, TOROID_INTERRUPTED };

// Node flags. The two lowest bits are VPI's direction.
enum {
  TOROID_DIRECTION = 3,
  TOROID_SCOPE = 4,
  TOROID_REAL = 8,
  TOROID_PARAMETER = 16,
  TOROID_FORCEABLE = 32,
  TOROID_NET = 64,
  TOROID_RISES_ONLY = 128,  // Nothing in the design can notice a fall of this input.
};

// Bits of toroid_cell.watch and .events.
enum { TOROID_ROSE = 1, TOROID_FELL = 2, TOROID_CHANGED = 4 };

// Bits of toroid_cell.queued.
enum { TOROID_WRITE_ALL = 1, TOROID_WRITE_MASKED = 2, TOROID_FORCE = 4, TOROID_RELEASE = 8 };

// A cell is followed by these planes, each of toroid_cell.words words. A value
// takes two: VPI's aval, then bval.
enum {
  TOROID_LIVE = 0,
  TOROID_WRITTEN = 2,
  TOROID_MASK = 4,
  TOROID_SAMPLED = 5,
  TOROID_FORCED = 7,
  TOROID_PLANES = 9,
};

// One signal that Go has attached. Cells are named by their index in the
// arena, and 0 ends a list.
typedef struct toroid_cell {
  uint64_t handle;  // The simulator's own.
  uint32_t words;
  uint32_t next_queued, next_mirrored, next_watched;
  uint16_t queued, watch, events, unused;
} toroid_cell;

// One direction of the exchange between two processes; see doorbell.h.
typedef struct toroid_bell {
  uint32_t rings;
  uint32_t asleep;
  int32_t core;  // From which it was last rung, or -1.
} toroid_bell;

// One side's end of that exchange, which it keeps to itself.
typedef struct toroid_door {
  int from_peer, to_peer;  // Pipes.
  uint32_t heard;
  uint32_t failures;
} toroid_door;

// An argument of a DPI import, or its result.
typedef struct toroid_place {
  void* data;
  int64_t count;  // Of an open array's elements, and otherwise -1.
} toroid_place;

typedef struct toroid_link {
  toroid_bell request, reply;
  uint64_t now;       // In units of the design's precision.
  uint64_t until;     // Wake Go at the start of this step.
  uint8_t op;
  uint8_t settle;     // Wake Go in this step, once the queued writes have propagated.
  uint8_t at_start;   // Nothing of the step at `now` has happened yet.
  uint8_t only_output;  // Go was woken to take the output, and repeats its request.
  uint32_t fault;
  uint32_t first_queued, first_mirrored, first_watched;
  uint32_t sampled_cells;  // How many cells existed when this step was sampled.
  uint32_t output_length;
  uint32_t interrupt;  // Set from another thread, at any time.
  uint64_t arg[4];
  int32_t precision;  // The power of ten, in seconds.
  uint32_t fault_line;
  uint32_t report_at;  // Where in the output the simulator's report of a TOROID_STOPPED begins.
  uint32_t text_length;
  uint32_t may_finish;  // The test awaits $finish, so that must not hide a later fault.
  uint32_t shortcuts;  // The simulator may take them.
  uint32_t rationed;   // CPU time is limited, so a spin takes it from real work.
  void (*escape)(void);  // In process only: abandons the exchange. Does not return.
  int (*call_import)(uintptr_t caller, uint32_t index, toroid_place*);  // In process only. Returns 0 on failure.
  uintptr_t caller;
  const void* reply_data;  // In process only.
  uint64_t arena[TOROID_ARENA_WORDS];
  char text[TOROID_TEXT_BYTES];
  char output[TOROID_OUTPUT_BYTES];
} toroid_link;

#endif
