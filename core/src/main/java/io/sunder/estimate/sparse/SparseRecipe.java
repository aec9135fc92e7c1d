package io.sunder.estimate.sparse;

import io.sunder.audio.InputException;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Spectrum;
import io.sunder.exec.Job;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paper's two stages, put together as the settings say: find where a source is alone, then fit its pair there. */
public final class SparseRecipe {
    /** How the cross-relation is written. */
    enum Relation {
        WIDEBAND,
        NARROWBAND,
        TIME
    }

    /** How a pair is found. */
    enum Fit {
        SEARCH,
        L1,
        EIGENVECTOR,
        GCC_PHAT,
        JOINT_DIAGONALISATION
    }

    private static final Setting<Integer> TAPS = Setting.integer(
            "taps",
            8,
            2048,
            "Each filter's length: twice the samples from the first arrival to the last echo. By default 256.");
    private static final Setting<Integer> NON_ZERO = Setting.integer(
            "non-zero",
            2,
            1024,
            "The taps of a source that are not zero, over both microphones. By default chosen from the data.");
    private static final Setting<Relation> RELATION = Setting.choice(
            "relation", Relation.class, "The cross-relation; by default wideband. time needs solo passages.");
    private static final Setting<Fit> FIT = Setting.choice(
            "fit", Fit.class, "search, the default, improves on l1, the paper's method. The others are its baselines.");
    private static final Setting<Double> EPSILON = Setting.number(
            "epsilon", "E", 0, 1, "The residual that l1 may leave, relative to a single tap's; by default 0.02.");
    private static final Setting<Boolean> NO_DEBIAS = Setting.toggle("no-debias", "Leaves the l1 solution as it is.");
    private static final Setting<Integer> FRAME = Setting.integer(
            "frame",
            8,
            16_384,
            "The STFT window in samples, rounded up to a power of two; by default as long as the filters,"
                    + " or 8 times that for narrowband and the baselines.");
    private static final Setting<Double> THRESHOLD = Setting.number(
            "threshold",
            "DB",
            0,
            120,
            "By how much the true filters must cancel a point for the oracle to take it; by default 40.");

    public static final List<Setting<?>> SETTINGS =
            List.of(TAPS, NON_ZERO, RELATION, FIT, EPSILON, NO_DEBIAS, FRAME, THRESHOLD);

    private static final int LEAST_FRAMES = 4;
    private static final int MOST_RECLUSTERINGS = 4;
    /** A pair that cancels this well needs only one more look for where its source is alone. */
    private static final double SETTLED_DB = 30;

    private static final int REWEIGHTINGS = 2;
    private static final double[] NONE_PANNED = {};

    private final Settings settings;
    private final int taps;
    private final int nonZero;
    private final int frame;
    private final Relation relation;
    private final Fit fit;

    public SparseRecipe(Settings settings) {
        this.settings = settings;
        taps = settings.get(TAPS, 256);
        nonZero = settings.get(NON_ZERO, 0);
        relation = settings.get(RELATION, Relation.WIDEBAND);
        fit = settings.get(FIT, Fit.SEARCH);
        boolean approximate =
                relation == Relation.NARROWBAND || fit == Fit.GCC_PHAT || fit == Fit.JOINT_DIAGONALISATION;
        frame = DoubleFft.holding(settings.get(FRAME, approximate ? 8 * taps : taps))
                .size();
        if (nonZero > taps / 2) {
            throw new InputException(nonZero + " non-zero taps are too many for filters of " + taps
                    + " taps; give at most " + taps / 2 + ", or longer filters.");
        }
        if (4 * frame < taps || (fit == Fit.JOINT_DIAGONALISATION && frame < taps)) {
            throw new InputException("A frame of " + frame + " is too short for " + taps + " taps; give a longer one.");
        }
        refuseUnused(NO_DEBIAS, fit == Fit.L1);
        refuseUnused(EPSILON, fit == Fit.L1 || fit == Fit.SEARCH);
        refuseUnused(NON_ZERO, fit == Fit.L1 || fit == Fit.SEARCH);
        refuseUnused(RELATION, fit != Fit.GCC_PHAT && fit != Fit.JOINT_DIAGONALISATION);
    }

    private void refuseUnused(Setting<?> setting, boolean used) {
        if (!used && settings.find(setting).isPresent()) {
            throw new InputException("The setting " + setting.name() + " does nothing in this estimate, with fit "
                    + Setting.word(fit) + "; leave it out.");
        }
    }

    /** Returns the length of each filter. */
    public int taps() {
        return taps;
    }

    /** Returns whether the number of non-zero taps is chosen from the data. */
    public boolean choosesSparsity() {
        return nonZero == 0 && (fit == Fit.SEARCH || (fit == Fit.L1 && !settings.get(NO_DEBIAS, false)));
    }

    /** Returns the fewest consecutive samples that are of use. */
    public int leastSamples() {
        return taps + Math.max(frame + (LEAST_FRAMES - 1) * frame / 2, TimeDomainRelation.ORDER + taps);
    }

    /** Fits the source that sounds alone in {@code passages}, each [microphone][sample]. */
    public Pair fromSolos(String name, List<float[][]> passages, Job job) {
        refuseUnused(THRESHOLD, false);
        Atoms atoms = new Atoms(passages, taps, frame);
        if (relation == Relation.TIME) {
            List<Spectrum> judges = condensed(name, new WidebandRows(atoms), Regions.everywhere(atoms));
            return fit(new CrossRelation(TimeDomainRelation.whitened(passages, taps), judges), job);
        }
        return fit(name, atoms, Regions.everywhere(atoms), NONE_PANNED, job);
    }

    /** Fits a source at the points where its true pair, of {@link #taps()} taps a filter, shows it to be alone. */
    public Pair fromOracle(String name, float[][] mixture, double[] truth, Job job) {
        Atoms atoms = new Atoms(List.<float[][]>of(mixture), taps, frame);
        return fit(name, atoms, Regions.oracle(atoms, truth, settings.get(THRESHOLD, 40.0)), NONE_PANNED, job);
    }

    /**
     * Finds {@code sources - 1} sources that are only panned, and then the one that is filtered: the paper's Algorithm 1.
     *
     * @param truth the last source's true pair, for the scale of joint diagonalisation in the paper's experiment
     */
    public List<Pair> blind(float[][] mixture, int sources, double @Nullable [] truth, Job job) {
        refuseUnused(THRESHOLD, false);
        Atoms atoms = new Atoms(List.<float[][]>of(mixture), taps, frame);
        double[] angles = Panning.angles(atoms, sources - 1);
        List<Pair> pairs = new ArrayList<>();
        for (double angle : angles) {
            double[] pair = new double[2 * taps];
            pair[taps / 2] = Math.cos(angle);
            pair[taps + taps / 2] = Math.sin(angle);
            pairs.add(new Pair(pair));
        }
        if (fit == Fit.JOINT_DIAGONALISATION && sources == 2) {
            pairs.add(new Pair(JointDiagonalisation.pair(atoms, angles[0], truth)));
        } else {
            double[][] region = Regions.awayFrom(atoms, angles);
            if (fit == Fit.SEARCH && (sources > 2 || !Regions.coversMostBins(region))) {
                region = Regions.steady(atoms, angles);
            }
            pairs.add(fit("source-" + sources, atoms, region, angles, job));
        }
        return pairs;
    }

    private Pair fit(String name, Atoms atoms, double[][] region, double[] panned, Job job) {
        if (relation == Relation.TIME || fit == Fit.JOINT_DIAGONALISATION) {
            throw new InputException("The time relation needs solo passages, and joint diagonalisation two sources"
                    + " found blindly; give those, or leave relation and fit at their defaults.");
        }
        if (fit == Fit.GCC_PHAT) {
            return new Pair(GccPhat.pair(atoms, region));
        }
        RelationRows rows = relation == Relation.WIDEBAND ? new WidebandRows(atoms) : new NarrowbandRows(atoms);
        List<Spectrum> condensed = condensed(name, rows, region);
        if (fit != Fit.SEARCH) {
            return fit(CrossRelation.of(condensed), job);
        }
        Pair pair = refined(fit(CrossRelation.of(condensed), job.stage(0, 0.3)), condensed, job.stage(0.3, 0.5));
        for (int round = 0; panned.length > 0 && round < MOST_RECLUSTERINGS; round++) {
            double before = pair.cancellation();
            Job stage =
                    job.stage(0.5, 1).stage((double) round / MOST_RECLUSTERINGS, (round + 1.0) / MOST_RECLUSTERINGS);
            pair = refined(pair, condensed(name, rows, Regions.cancelledBy(atoms, pair.taps(), panned)), stage);
            if (before > SETTLED_DB) {
                break;
            }
        }
        return pair;
    }

    private static List<Spectrum> condensed(String name, RelationRows rows, double[][] region) {
        List<Spectrum> condensed = rows.condense(region);
        if (condensed.isEmpty()) {
            throw new InputException("No time and frequency was found at which '" + name
                    + "' sounds alone; give solo passages of it, or a longer recording.");
        }
        return condensed;
    }

    /** Some bins hold noise or another source; those that the pair cancels poorly count less in the next fit. */
    private Pair refined(Pair start, List<Spectrum> rows, Job job) {
        double[] pair = start.taps();
        CrossRelation weighed = CrossRelation.of(CrossRelation.weighed(rows, pair));
        pair = SparseSearch.from(convex(weighed), pair, weighed, nonZero, job);
        for (int round = 0; round < REWEIGHTINGS; round++) {
            weighed = CrossRelation.of(CrossRelation.weighed(rows, pair));
            pair = new Debiasing(weighed, nonZero).of(pair);
        }
        return pair(pair, weighed);
    }

    private Pair fit(CrossRelation equations, Job job) {
        job.reached(0);
        if (fit == Fit.EIGENVECTOR) {
            return pair(equations.smallestEigenvector(), equations);
        }
        double[] convex = convex(equations);
        if (fit == Fit.SEARCH) {
            return pair(SparseSearch.from(convex, convex, equations, nonZero, job), equations);
        }
        boolean debias = !settings.get(NO_DEBIAS, false);
        return pair(debias ? new Debiasing(equations, nonZero).of(convex, equations.anchor()) : convex, equations);
    }

    private double[] convex(CrossRelation equations) {
        return AnchoredLasso.solve(equations, settings.get(EPSILON, 0.02), fit == Fit.L1 ? taps : taps / 2);
    }

    private Pair pair(double[] taps, CrossRelation equations) {
        return new Pair(taps, -10 * Math.log10(equations.misfit(taps)), equations.rowCount() / (frame / 2.0 + 1));
    }
}
