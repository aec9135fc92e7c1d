package io.sunder.wideband;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.Bands;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.Lanes;
import io.sunder.mixing.Excerpt;
import java.util.Arrays;
import java.util.List;

/** What a mixture's quiet moments show: the floor under each band, and how much of the time it is loud. */
public final class Pauses {
    private static final double WINDOW_MS = 64;
    private static final double QUANTILE = 0.05;
    /** That quantile of a normal distribution, in standard deviations. */
    private static final double DEVIATIONS = -1.645;
    /** A band whose floor is this far above both its neighbours' holds a sustained note, not noise. */
    private static final double STANDING_OUT = 2;
    /** With too few frames to tell, noise is taken to be this far below the mixture. */
    private static final double ASSUMED_FLOOR = 1e-3;

    private static final int FEWEST_FRAMES = 16;
    private static final int FRAMES_PER_PHRASE = 16;

    private final Excerpt excerpt;
    private final Bands bands;
    private final GaborFrame frame;
    private final int[] bandOfRow;
    private final int[] rowsInBand;

    /**
     * What the pauses show.
     *
     * @param floor per band, on the scale of white noise's variance
     * @param loudShare the share of the circle that would hold the mixture's energy at its usual level
     * @param observedShare the share of the circle that is observed
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Findings(double[] floor, double loudShare, double observedShare) {}

    public Pauses(Excerpt excerpt, Bands bands, int sampleRate) {
        this.excerpt = excerpt;
        this.bands = bands;
        int size = GaborFrame.sizeNear(WINDOW_MS, sampleRate);
        frame = new GaborFrame(
                excerpt.lanes(), Window.HANN, size, excerpt.lanes().hopNear(size / 2.5));
        bandOfRow = new int[frame.bins()];
        rowsInBand = new int[bands.count()];
        for (int row = 0; row < bandOfRow.length; row++) {
            bandOfRow[row] = bands.of(frame.fft().frequency(row));
            rowsInBand[bandOfRow[row]]++;
        }
    }

    public Findings measure(float[][] mixture) {
        float[][] energies = energies(mixture);
        List<Excerpt.Span> unobserved = excerpt.unobserved(mixture);
        int[] whole = observedFrames(unobserved);
        double[] floor = new double[bands.count()];
        for (int band = 0; band < floor.length; band++) {
            floor[band] = floor(energies[band], whole, rowsInBand[band] * mixture.length);
        }
        double[] raw = floor.clone();
        for (int band = 1; band + 1 < floor.length; band++) {
            floor[band] = Math.min(raw[band], STANDING_OUT * Math.max(raw[band - 1], raw[band + 1]));
        }
        double observed = 1;
        for (Excerpt.Span span : unobserved) {
            observed -= (double) (span.end() - span.start()) / excerpt.lanes().length();
        }
        return new Findings(floor, loudShare(energies), observed);
    }

    /** Returns the energy of all microphones as [band][step and lane]. */
    private float[][] energies(float[][] mixture) {
        Lanes lanes = excerpt.lanes();
        float[][] energies = new float[bands.count()][frame.steps() * LANES];
        float[] signal = lanes.newSignal(frame.margin()), one = {1};
        Complexes spectrum = new Complexes(frame.bins() * LANES);
        for (float[] channel : mixture) {
            lanes.set(signal, excerpt.past(), channel);
            lanes.extend(signal, frame.margin());
            for (int step = 0; step < frame.steps(); step++) {
                frame.fft().analyse(signal, step * frame.hop() * LANES, spectrum.re(), spectrum.im(), 0);
                spectrum.squareIntoRe();
                for (int row = 0; row < bandOfRow.length; row++) {
                    Kernel.get()
                            .addWeighed(spectrum.re(), row * LANES, one, 0, 1, energies[bandOfRow[row]], step * LANES);
                }
            }
        }
        return energies;
    }

    /** Returns the index of each frame that lies wholly in what was observed. */
    private int[] observedFrames(List<Excerpt.Span> unobserved) {
        int[] frames = new int[frame.steps() * LANES];
        int count = 0;
        for (int i = 0; i + 1 < unobserved.size(); i++) {
            int first = (unobserved.get(i).end() + frame.hop() - 1) / frame.hop();
            for (int t = first;
                    t * frame.hop() + frame.size() <= unobserved.get(i + 1).start();
                    t++) {
                frames[count++] = index(t);
            }
        }
        return Arrays.copyOf(frames, count);
    }

    private int index(int time) {
        return time % frame.steps() * LANES + time / frame.steps();
    }

    private double floor(float[] energies, int[] frames, int coefficients) {
        double perCoefficient = frame.size() / (2.0 * frame.hop()) / Math.max(1, coefficients);
        if (frames.length < FEWEST_FRAMES) {
            float loudest = 0;
            for (float energy : energies) {
                loudest = Math.max(loudest, energy);
            }
            return ASSUMED_FLOOR * loudest * perCoefficient;
        }
        float[] sorted = new float[frames.length];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = energies[frames[i]];
        }
        Arrays.sort(sorted);
        // Steady noise dips below its mean too: by the Wilson-Hilferty law, with every second coefficient independent.
        double spread = 2.0 / (9 * Math.max(2, coefficients));
        double dip = Math.pow(1 - spread + DEVIATIONS * Math.sqrt(spread), 3);
        return sorted[(int) (QUANTILE * sorted.length)] * perCoefficient / dip;
    }

    private double loudShare(float[][] energies) {
        int phrases = frame.steps() * LANES / FRAMES_PER_PHRASE;
        double sum = 0, squares = Double.MIN_NORMAL;
        for (int phrase = 0; phrase < phrases; phrase++) {
            double energy = 0;
            for (int t = phrase * FRAMES_PER_PHRASE; t < (phrase + 1) * FRAMES_PER_PHRASE; t++) {
                for (float[] band : energies) {
                    energy += band[index(t)];
                }
            }
            sum += energy;
            squares += energy * energy;
        }
        return Math.max(1.0 / phrases, sum * sum / squares / phrases);
    }
}
