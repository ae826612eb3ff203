package vpi

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

const (
	// stallChecks is how many looks the stall limit is divided into. Counting
	// looks, not seconds, forgives a process that was suspended.
	stallChecks = 8
	// abandonAfter lets an interrupted simulator reach the end of its step.
	abandonAfter = 100 * time.Millisecond
	abandonEvery = time.Millisecond
)

// watchdog ends a simulation whose context has ended, or which works on without
// advancing time. It has no goroutine while it waits.
type watchdog struct {
	mu       sync.Mutex
	conn     connection // Nil once stopped.
	limit    time.Duration
	timer    *time.Timer
	unhook   func() bool
	now      uint64
	requests uint32
	stalls   int
	cause    error
}

func watch(ctx context.Context, conn connection, limit time.Duration) *watchdog {
	w := &watchdog{conn: conn, limit: limit}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.timer = time.AfterFunc(limit/stallChecks, w.look)
	w.unhook = context.AfterFunc(ctx, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.interrupt(context.Cause(ctx))
	})
	return w
}

func (w *watchdog) look() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.conn == nil {
		return
	}
	if w.cause != nil {
		w.timer.Reset(abandonEvery)
		if w.conn.abandon() {
			w.timer.Reset(abandonAfter)
		}
		return
	}
	l := w.conn.shared()
	now := atomic.LoadUint64((*uint64)(unsafe.Pointer(&l.now)))
	requests := atomic.LoadUint32((*uint32)(unsafe.Pointer(&l.request.rings)))
	replies := atomic.LoadUint32((*uint32)(unsafe.Pointer(&l.reply.rings)))
	// A test that computes for long, leaving the simulator alone, has not stalled.
	if working := requests != replies || requests != w.requests; now != w.now {
		w.stalls = 0
	} else if working {
		w.stalls++
	}
	w.now, w.requests = now, requests
	w.timer.Reset(w.limit / stallChecks)
	if w.stalls > stallChecks {
		w.interrupt(stalled(w.limit))
	}
}

// interrupt needs the lock held.
func (w *watchdog) interrupt(cause error) {
	if w.conn != nil && w.cause == nil {
		w.cause = cause
		atomic.StoreUint32((*uint32)(unsafe.Pointer(&w.conn.shared().interrupt)), 1)
		w.timer.Reset(abandonAfter)
	}
}

// verdict returns why the simulation was interrupted, or nil.
func (w *watchdog) verdict() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.cause
}

func (w *watchdog) stop() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.conn = nil
	w.timer.Stop()
	w.unhook()
}
