// Package once lets the solves of one problem build what they share a single time.
package once

import (
	"maps"
	"sync"
	"weak"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// A Cache keeps the value that was last asked for. It also finds the values of other
// keys, for as long as some solve still holds them. Its zero value is ready.
type Cache[K comparable, V any] struct {
	lock    sync.Mutex
	entries map[K]*entry[V]
	last    *V
}

type entry[V any] struct {
	building chan struct{} // closed and set to nil when the build ends
	value    weak.Pointer[V]
}

// Get returns the value for a key, and calls build if there is none. While another solve builds it,
// Get sleeps, and returns [team.ErrStopped] if the caller's own team stops. A build that fails or
// panics concerns only its own caller: one of those who waited builds next.
func (c *Cache[K, V]) Get(workers *team.Team, key K, build func() (*V, error)) (*V, error) {
	for {
		value, building, mine := c.find(key)
		switch {
		case value != nil:
			return value, nil
		case mine != nil:
			return c.fill(key, mine, build)
		}
		select {
		case <-building:
		case <-workers.Done():
			return nil, team.ErrStopped
		}
	}
}

// find returns one of three: the value, a build to wait for, or a new entry that the caller must fill.
func (c *Cache[K, V]) find(key K) (value *V, building <-chan struct{}, mine *entry[V]) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if e := c.entries[key]; e != nil {
		if e.building != nil {
			return nil, e.building, nil
		}
		if value := e.value.Value(); value != nil {
			c.last = value
			return value, nil, nil
		}
	}
	c.last = nil // so that the old value can go before the new one comes
	maps.DeleteFunc(c.entries, func(_ K, e *entry[V]) bool { return e.building == nil && e.value.Value() == nil })
	if c.entries == nil {
		c.entries = map[K]*entry[V]{}
	}
	mine = &entry[V]{building: make(chan struct{})}
	c.entries[key] = mine
	return nil, nil, mine
}

func (c *Cache[K, V]) fill(key K, e *entry[V], build func() (*V, error)) (*V, error) {
	var built *V
	defer func() {
		c.lock.Lock()
		defer c.lock.Unlock()
		close(e.building)
		e.building = nil
		if built != nil && c.entries[key] == e { // Drop may have removed the entry
			e.value = weak.Make(built)
			c.last = built
		}
	}()
	value, err := build()
	if err == nil {
		built = value
	}
	return value, err
}

// Peek returns the value that the cache keeps, or nil.
func (c *Cache[K, V]) Peek() *V {
	c.lock.Lock()
	defer c.lock.Unlock()
	return c.last
}

// Drop forgets every value, also those that are being built. Solves that hold one go on with it.
func (c *Cache[K, V]) Drop() {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.entries = nil
	c.last = nil
}
