package io.sunder.method.auto;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Lanes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The frames that sources are denoised in, and the choice among them. Safe for many threads. */
public final class Windows {
    /** Suits speech, and is kept unless a source is clearly sparser in another. */
    static final double USUAL_MS = 64;

    static final double LONGEST_MS = 250;
    private static final double LONG_MS = 125;
    private static final double SHORT_MS = 22;
    private static final int OVERLAP = 4;
    /** A first estimate still holds reverberation, which favours long windows; so they need the larger margin. */
    private static final double CLEARLY = 0.975;

    private static final double BARELY = 0.99;
    /** In the short window noise spreads by up to this much more than in the usual one, and a voice by more. */
    private static final double VOICED = 1.03;
    /** In the longest window a steady tone spreads less than this share as much, and notes more. */
    private static final double STEADY = 0.62;

    private final Lanes lanes;
    private final int sampleRate;
    private final Map<Integer, GaborFrame> frames = new HashMap<>();

    public Windows(Lanes lanes, int sampleRate) {
        this.lanes = lanes;
        this.sampleRate = sampleRate;
    }

    static int size(double milliseconds, int sampleRate) {
        return GaborFrame.sizeNear(milliseconds, sampleRate);
    }

    synchronized GaborFrame frame(double milliseconds) {
        int size = size(milliseconds, sampleRate);
        GaborFrame frame = frames.get(size);
        if (frame == null) {
            frame = new GaborFrame(lanes, Window.HANN, size, lanes.hopNear((double) size / OVERLAP));
            frames.put(size, frame);
        }
        return frame;
    }

    /** Returns the length in milliseconds of the window that suits a first estimate of a source. */
    double choose(float[] source) {
        double usual = spread(source, USUAL_MS), longer = spread(source, LONG_MS);
        if (longer < CLEARLY * usual) {
            return spread(source, LONGEST_MS) < CLEARLY * longer ? LONGEST_MS : LONG_MS;
        }
        return spread(source, SHORT_MS) < BARELY * usual ? SHORT_MS : USUAL_MS;
    }

    /** Returns a source's spread in a window over that in the usual one. */
    double relativeSpread(float[] source, double milliseconds) {
        return milliseconds == USUAL_MS ? 1 : spread(source, milliseconds) / spread(source, USUAL_MS);
    }

    /** Tells whether no source is sparser in the long window or the short one. They need no margin. */
    public boolean allSuitUsual(float[][] sources, Workers workers) {
        boolean[] suits = new boolean[sources.length];
        workers.forEach(sources.length, (n, worker) -> {
            float[] source =
                    Arrays.copyOf(sources[n], lanes.newSignal(frame(LONG_MS).margin()).length);
            suits[n] = Math.min(spread(source, LONG_MS), spread(source, SHORT_MS)) >= BARELY * spread(source, USUAL_MS);
        });
        return IntStream.range(0, suits.length).allMatch(n -> suits[n]);
    }

    /** Tells whether a source has harmonics, which the short window blurs. Noise is as spread in one as in another. */
    boolean isVoiced(float[] source) {
        return relativeSpread(source, SHORT_MS) > VOICED;
    }

    /** Tells whether a source is a steady tone: its spread then halves in a window four times as long. */
    boolean isSteady(float[] source, double milliseconds) {
        return milliseconds == LONGEST_MS && relativeSpread(source, LONGEST_MS) < STEADY;
    }

    /** Returns the sum of the coefficients' moduli, scaled so that noise gives the same in every frame. */
    double spread(float[] source, double milliseconds) {
        GaborFrame frame = frame(milliseconds);
        // Every second frame is enough for a sum.
        int skip = frame.steps() % 2 == 0 ? 2 : 1;
        Complexes spectrum = new Complexes(frame.bins() * LANES);
        float[] sums = new float[spectrum.length()];
        lanes.extend(source, frame.margin());
        for (int step = 0; step < frame.steps(); step += skip) {
            frame.fft().analyse(source, step * frame.hop() * LANES, spectrum.re(), spectrum.im(), 0);
            spectrum.squareIntoRe();
            addRoots(sums, spectrum.re());
        }
        double total = 0;
        for (float sum : sums) {
            total += sum;
        }
        return total * skip * Math.sqrt((double) frame.hop() / frame.size());
    }

    private static void addRoots(float[] sums, float[] energies) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += (float) Math.sqrt(energies[i]);
        }
    }
}
