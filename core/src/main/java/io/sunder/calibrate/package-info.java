/**
 * Ways to get a room's filters: play a {@link io.sunder.calibrate.Sweep} and take a {@link
 * io.sunder.calibrate.Measurement}, or estimate them from the recording itself.
 */
package io.sunder.calibrate;
