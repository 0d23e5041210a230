// Package pacetest ends a context by counted work, so that tests of cancellation need no clock.
package pacetest

import (
	"context"
	"sync/atomic"
)

// Context ends when it has been asked for its error a number of times.
type Context struct {
	context.Context
	// OnLook, if set, is called at each look, after the context has ended if that was due.
	OnLook func()

	cancel  context.CancelFunc
	allowed int64
	looks   atomic.Int64
}

// EndAfter returns a context that survives so many looks.
func EndAfter(looks int) *Context {
	c := &Context{allowed: int64(looks)}
	c.Context, c.cancel = context.WithCancel(context.Background())
	return c
}

// Err counts a look.
func (c *Context) Err() error {
	if c.looks.Add(1) > c.allowed {
		c.cancel()
	}
	if c.OnLook != nil {
		c.OnLook()
	}
	return c.Context.Err()
}

// Looks returns the number of looks so far.
func (c *Context) Looks() int { return int(c.looks.Load()) }

// Ended reports whether the context has ended, and is no look.
func (c *Context) Ended() bool { return c.Context.Err() != nil }
