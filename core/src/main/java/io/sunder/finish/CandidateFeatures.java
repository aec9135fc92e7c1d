package io.sunder.finish;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.prior.learnt.CellMap.PLANE;

import io.sunder.dsp.GaborFrame;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Activations;
import io.sunder.prior.learnt.CellMap;
import io.sunder.prior.learnt.Network;
import java.util.Arrays;

/**
 * What the network sees of a source: the energies of its {@link CandidateEstimates}, of their differences and of the other sources,
 * over all channels and relative to the mixture's mean in each cell. It never sees a phase, nor anything of the rig.
 * Safe for many threads.
 */
public final class CandidateFeatures {
    // The planes. The network looks closest at the first two.
    private static final int LONG = 0;
    private static final int UNDISTORTED = 1;
    private static final int MIXTURE = 2;
    private static final int SHORT = 3;
    private static final int OTHERS = 4;
    private static final int EXACT = 5;
    private static final int EXACT_LESS_LONG = 6;
    private static final int SHORT_LESS_LONG = 7;
    private static final int PLANES = 8;

    private final CandidateEstimates opinions;
    private final GaborFrame frame;
    private final CellMap cells;
    /** Planes: 1 in the cells that the network decides, and there 1 over the mixture's mean energy. */
    private final float[] covered = new float[PLANE];

    private final float[] scale = new float[PLANE];
    /** Planes: the mixture's level among the cells, and the noise's in each. */
    private final float[] levels = new float[PLANE];

    private final float[] noise = new float[PLANE];
    /** [step]: planes of the mixture; and [source][step], of its long opinion. */
    private final float[][] heard;

    private final float[][][] found;

    /** Covers the lowest {@code bins}. */
    public CandidateFeatures(CandidateEstimates opinions, int bins) {
        this.opinions = opinions;
        frame = opinions.frame();
        cells = new CellMap(frame);
        float[] kept = new float[frame.bins()], counts = new float[PLANE];
        for (int row = 0; row < kept.length; row++) {
            kept[row] = frame.fft().bin(row) < bins ? 1 : 0;
        }
        cells.poolRows(kept, counts);
        heard = energies(opinions.of(CandidateEstimates.MIXTURE, 0));
        Arrays.stream(heard).forEach(plane -> Rows.addScaled(levels, 1f / heard.length / LANES, plane));
        TiledFrame.sumLanes(levels);
        for (int i = 0; i < PLANE; i++) {
            covered[i] = Math.min(1, counts[i]);
            scale[i] = covered[i] / (levels[i] + SteadyNoise.SILENCE);
        }
        Rows.product(levels, levels, covered);
        double typical = Rows.sum(levels) / Rows.sum(counts) + SteadyNoise.SILENCE;
        Rows.reciprocal(counts, counts, 1e-6f);
        Rows.product(levels, levels, counts);
        Rows.scale(levels, 1 / typical);
        cells.poolRows(opinions.noise(), noise);
        Rows.product(noise, noise, scale);
        found = new float[opinions.sourceCount()][][];
    }

    public CellMap cells() {
        return cells;
    }

    /** Returns a plane with 1 in the cells that the network decides, and 0 in the rest. */
    public float[] covered() {
        return covered;
    }

    /** Returns a plane of the mixture's mean energy per bin, relative to that of all bins. */
    public float[] levels() {
        return levels;
    }

    /** Notes a source's new opinions. All sources must have this before any is described. */
    void renew(int source) {
        found[source] = energies(opinions.of(CandidateEstimates.LONG, source));
    }

    private float[][] energies(float[][] image) {
        float[][] planes = new float[frame.steps()][PLANE];
        Complexes spectrum = new Complexes(frame.bins() * LANES);
        float[] row = new float[spectrum.length()];
        for (int step = 0; step < planes.length; step++) {
            Rows.clear(row);
            for (float[] channel : image) {
                Rows.addPower(row, analyse(frame, channel, step, spectrum));
            }
            cells.pool(row, planes[step]);
        }
        return planes;
    }

    public static Complexes analyse(GaborFrame frame, float[] signal, int step, Complexes into) {
        frame.fft().analyse(signal, step * frame.hop() * LANES, into.re(), into.im(), 0);
        return into;
    }

    /** Writes a source's features and conditions for round number {@code round}. */
    void describe(int source, int round, Activations into) {
        Complexes[] spectra = Complexes.several(2, frame.bins() * LANES);
        float[][] rows = new float[PLANES][spectra[0].length()], means = new float[PLANES][PLANE];
        float[] plane = new float[PLANE];
        for (int step = 0; step < frame.steps(); step++) {
            measure(source, step, spectra, rows);
            for (int index = 0; index < PLANES; index++) {
                switch (index) {
                    case LONG -> Rows.copy(plane, found[source][step]);
                    case MIXTURE -> Rows.copy(plane, heard[step]);
                    case OTHERS -> others(source, step, plane);
                    default -> cells.pool(rows[index], plane);
                }
                Rows.product(plane, plane, scale);
                Rows.addScaled(means[index], 1f / frame.steps() / LANES, plane);
                into.setFeature(step, index, Network.compress(plane));
            }
        }
        float[][] byBand = {noise.clone(), levels.clone(), means[LONG], means[EXACT_LESS_LONG], means[SHORT_LESS_LONG]};
        for (int k = 0; k < byBand.length; k++) {
            if (k >= 2) {
                TiledFrame.sumLanes(byBand[k]);
            }
            Network.compress(byBand[k]);
        }
        float channels = opinions.of(CandidateEstimates.MIXTURE, 0).length;
        into.setConditions(byBand, 2f / (round + 1) - 1, 4 / channels - 1, 4f / (opinions.sourceCount() + 1) - 1);
    }

    private void others(int source, int step, float[] plane) {
        Rows.clear(plane);
        for (int other = 0; other < found.length; other++) {
            if (other != source) {
                Rows.addScaled(plane, 1, found[other][step]);
            }
        }
    }

    private void measure(int source, int step, Complexes[] spectra, float[][] rows) {
        Arrays.stream(rows).forEach(Rows::clear);
        Complexes own = spectra[0], other = spectra[1];
        for (int m = 0; m < opinions.of(CandidateEstimates.MIXTURE, 0).length; m++) {
            Rows.addPower(
                    rows[UNDISTORTED],
                    analyse(frame, opinions.of(CandidateEstimates.UNDISTORTED, source)[m], step, own));
            analyse(frame, opinions.of(CandidateEstimates.LONG, source)[m], step, own);
            compare(
                    analyse(frame, opinions.of(CandidateEstimates.EXACT, source)[m], step, other),
                    own,
                    rows[EXACT],
                    rows[EXACT_LESS_LONG]);
            compare(
                    analyse(frame, opinions.of(CandidateEstimates.SHORT, source)[m], step, other),
                    own,
                    rows[SHORT],
                    rows[SHORT_LESS_LONG]);
        }
    }

    private static void compare(Complexes spoilt, Complexes other, float[] energy, float[] difference) {
        Rows.addPower(energy, spoilt);
        Rows.addScaled(spoilt.re(), -1, other.re());
        Rows.addScaled(spoilt.im(), -1, other.im());
        Rows.addPower(difference, spoilt);
    }
}
