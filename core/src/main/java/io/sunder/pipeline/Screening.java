package io.sunder.pipeline;

import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.dsp.Energy;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Excerpt;
import io.sunder.repair.Redundancy;
import io.sunder.spatial.DcOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A block made fit for a method, without the faults that come and go within a recording.
 *
 * @param microphones the channels that carry something of their own; none if the block is silent
 * @param samples those channels without a DC offset, over {@code level}
 * @param level their root mean square
 */
@SuppressWarnings("ArrayRecordComponent")
record Screening(List<Integer> microphones, float[][] samples, double level) {
    /** Of an unclipped recording, hardly two samples share the peak value. */
    private static final double CLIPPED = 5e-4;

    /** Screens a block of a recording that was made through {@code filters}, if they are known. */
    static Screening of(Block block, @Nullable Filters filters, Listener listener) {
        float[][] channels = block.samples().read(0, block.samples().length()).channels();
        List<Integer> inputs = block.inputs();
        for (int m : block.present()) {
            Redundancy.checkFinite(Energy.of(channels[m]), inputs.get(m));
            warnOfClipping(channels[m], inputs.get(m), listener);
        }
        int sounding = DcOffset.sounding(channels[0].length, Excerpt.silences(channels));
        for (int m : DcOffset.remove(channels)) {
            listener.note("A constant offset was removed from channel " + (inputs.get(m) + 1) + ".");
        }
        Redundancy redundancy = new Redundancy(channels.length).add(channels);
        if (block.present().stream().allMatch(m -> redundancy.energy(m) == 0)) {
            return new Screening(List.of(), new float[0][], 0);
        }
        List<Integer> kept = new ArrayList<>();
        for (int m : block.present()) {
            OptionalInt original = redundancy.original(m, kept);
            // Where the filters let a channel be silent or a copy, as in panned stereo, that is evidence.
            // Covariances allow either.
            if (redundancy.isSilent(m) && filters != null && FilterChecks.hearsEverySource(filters, m)) {
                listener.warn(Redundancy.silence(inputs.get(m)));
            } else if (original.isPresent()
                    && filters != null
                    && !FilterChecks.allowsCopy(filters, m, original.getAsInt())) {
                listener.warn(Redundancy.copy(inputs.get(m), inputs.get(original.getAsInt())));
            } else {
                kept.add(m);
            }
        }
        double level = Math.sqrt(
                kept.stream().mapToDouble(redundancy::energy).average().orElse(0) / sounding);
        kept.forEach(m -> Rows.scale(channels[m], 1 / level));
        return new Screening(kept, kept.stream().map(m -> channels[m]).toArray(float[][]::new), level);
    }

    private static void warnOfClipping(float[] channel, int m, Listener listener) {
        float peak = 0;
        int atPeak = 0;
        for (int i = 1; i < channel.length; i++) {
            float size = Math.abs(channel[i]);
            if (size > peak) {
                peak = size;
                atPeak = 0;
            } else if (size == peak && channel[i] == channel[i - 1]) {
                atPeak++;
            }
        }
        if (peak > 0 && atPeak > Math.max(3, CLIPPED * channel.length) && atPeak < channel.length - 2) {
            listener.warn("Channel " + (m + 1) + " is clipped, which will be heard in the tracks; record it lower.");
        }
    }
}
