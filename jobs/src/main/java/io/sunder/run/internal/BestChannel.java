package io.sunder.run.internal;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import io.sunder.dsp.Energy;
import java.util.Arrays;
import java.util.List;

/**
 * Picks for a turn the channel in which its source most outweighs the other tracks and the room's noise. No
 * preamplifier's gain changes that ratio.
 */
final class BestChannel {
    private static final int PIECE_FRAMES = 1 << 15;
    private static final int PROBES = 500;
    private static final double PROBE_SECONDS = 0.032;

    /** Ratios count up to 40 dB under the loudest channel, so that a dead one does not win for its silence. */
    private static final double LEAST_NOISE = 1e-4;

    private final List<? extends Recording> tracks;
    private final double[] noise;

    /** Takes tracks that have the same channels and add up to about the mixture. */
    BestChannel(List<? extends Recording> tracks) {
        this.tracks = tracks;
        this.noise = tracks.get(0).channelCount() == 1 ? new double[1] : noise();
    }

    /** Returns each channel's power in the quietest tenth of moments that are spread over the recording. */
    private double[] noise() {
        Recording first = tracks.get(0);
        int length = (int) Math.min(first.frames(), Math.round(PROBE_SECONDS * first.sampleRate()));
        int probes = (int) Math.min(PROBES, first.frames() / length);
        double[][] powers = new double[first.channelCount()][probes];
        for (int probe = 0; probe < probes; probe++) {
            for (Recording track : tracks) {
                double[] power = power(track, probe * (first.frames() / probes), length);
                for (int c = 0; c < power.length; c++) {
                    powers[c][probe] += power[c];
                }
            }
        }
        return Arrays.stream(powers)
                .mapToDouble(channel -> Arrays.stream(channel).sorted().toArray()[probes / 10])
                .toArray();
    }

    int of(Recording source, long start, long frames) {
        if (noise.length == 1) {
            return 0;
        }
        double[] own = power(source, start, frames), rest = noise.clone();
        for (Recording other : tracks) {
            if (!other.equals(source)) {
                double[] power = power(other, start, frames);
                Arrays.setAll(rest, c -> rest[c] + power[c]);
            }
        }
        double least = LEAST_NOISE * Arrays.stream(own).max().orElseThrow();
        int best = 0;
        for (int c = 1; c < own.length; c++) {
            best = own[c] * (rest[best] + least) > own[best] * (rest[c] + least) ? c : best;
        }
        return best;
    }

    /** Returns the mean square of each channel over a stretch. */
    static double[] power(Recording sound, long start, long frames) {
        double[] power = new double[sound.channelCount()];
        for (long done = 0; done < frames; done += PIECE_FRAMES) {
            Audio piece = sound.read(start + done, (int) Math.min(PIECE_FRAMES, frames - done));
            Arrays.setAll(power, c -> power[c] + Energy.of(piece.channel(c)) / frames);
        }
        return power;
    }
}
