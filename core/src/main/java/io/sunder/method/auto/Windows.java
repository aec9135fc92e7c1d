package io.sunder.method.auto;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Lanes;
import java.util.HashMap;
import java.util.Map;

/** The frames that sources are denoised in, and the choice among them. Safe for many threads. */
final class Windows {
    /** Suits speech, and is kept unless a source is clearly sparser in another. */
    static final double USUAL_MS = 64;

    static final double LONGEST_MS = 250;
    private static final double LONG_MS = 125;
    private static final double SHORT_MS = 22;
    private static final int OVERLAP = 4;
    /** A first estimate still holds reverberation, which favours long windows; so they need the larger margin. */
    private static final double CLEARLY = 0.975;

    private static final double CLEARLY_SHORT = 0.99;

    private final Lanes lanes;
    private final int sampleRate;
    private final Map<Integer, GaborFrame> frames = new HashMap<>();

    Windows(Lanes lanes, int sampleRate) {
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
        return spread(source, SHORT_MS) < CLEARLY_SHORT * usual ? SHORT_MS : USUAL_MS;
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
