package io.sunder.diarise;

import io.sunder.diarise.Segment.View;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.learnt.NearSpeech;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.Observation;
import io.sunder.spatial.Onsets;
import io.sunder.spatial.Signature;
import io.sunder.spatial.Whitening;
import java.util.Arrays;
import java.util.List;

/** Cuts sound into segments, and takes the {@link Signature} of the {@link Onsets} of speech in each. */
final class Segmenter {
    /** A segment with fewer onsets than this tells nothing. */
    private static final double LEAST_MASS = 6;

    private final Whitening whitening;

    /** Learns the diffuse sound from a sample of the recording. */
    Segmenter(Observation sample) {
        whitening = new Whitening(sample);
    }

    /** Returns the spectra that segments are taken from, of [channel][sample]. */
    static Observation observe(float[][] channels, int rate, Workers workers) {
        int size = GaborFrame.sizeNear(1000 * Segment.SECONDS, rate);
        int bins = (int) Math.min(0.47 * size, View.HIGH_DIRECT.highestHz * size / rate);
        return Observation.of(new BandStft(new Stft(Window.SINE, size, size / 2), rate, bins), channels, workers);
    }

    /** Returns the segments that tell something, of sound that starts at {@code start} seconds. */
    List<Segment> of(Observation sound, NearSpeech speech, double start, Workers workers) {
        BandStft framing = sound.framing();
        Onsets onsets = new Onsets(sound, whitening);
        float[][] shares = speech.at(framing, sound.count());
        Segment[] segments = new Segment[(int) (framing.time(sound.count() - 1) / Segment.SECONDS)];
        workers.forEach(segments.length, (s, worker) -> {
            Signature whole = onsets.signature(
                    framing.frameAt(s * Segment.SECONDS), framing.frameAt((s + 1) * Segment.SECONDS), t -> shares[t]);
            List<Signature> views = Arrays.stream(View.values())
                    .map(view -> whole.pooled(
                            framing.bin(view.lowestHz), framing.bin(view.highestHz), framing.bin(view.widthHz)))
                    .toList();
            segments[s] = new Segment(start + s * Segment.SECONDS, views);
        });
        return Arrays.stream(segments)
                .filter(segment -> segment.signature().mass() >= LEAST_MASS)
                .toList();
    }
}
