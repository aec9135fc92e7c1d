/** Simulated rooms, what microphones hear in them, and their decay. Start at {@link io.sunder.room.Room}. */
package io.sunder.room;
