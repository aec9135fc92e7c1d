/** Impulse responses from the recording of a known signal. Start at {@link io.sunder.estimate.sweep.Identification}. */
package io.sunder.estimate.sweep;
