package io.sunder.method.lasso;

import io.sunder.dsp.Spectrogram;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Tally;
import io.sunder.mixing.SubbandFilters;
import io.sunder.mixing.SubbandMixing;
import io.sunder.mixing.SubbandTransfer;
import io.sunder.prior.Elitist;
import io.sunder.prior.L1;
import io.sunder.prior.Prior;
import io.sunder.solver.DouglasRachford;
import io.sunder.solver.Problem;
import io.sunder.solver.Solver;
import java.util.Arrays;
import java.util.function.Supplier;

/** A Lasso on the narrowband or the CTF model. Bins share only lambda, so each group of them is solved by itself. */
public final class SubbandSolver {
    private final SubbandFilters filters;
    private final SubbandTransfer.Groups groups;
    private final Descent descent;
    private final Penalty penalty;
    private final double lambda;

    SubbandSolver(SubbandFilters filters, int length, Descent descent, Penalty penalty, double lambda) {
        this.filters = filters;
        this.descent = descent;
        this.penalty = penalty;
        this.lambda = lambda;
        groups = new SubbandTransfer.Groups(filters, filters.stft().frames(length));
    }

    public SubbandFilters filters() {
        return filters;
    }

    /** Returns a spectrogram per source, given one per microphone. */
    public Spectrogram[] solve(Spectrogram[] mixture, Job job) {
        double[] units = new double[groups.count()];
        job.workers()
                .forEach(
                        groups.count(),
                        (g, worker) -> units[g] = penalty.unit(new SubbandMixing(groups.get(g), mixture)));
        double unit = Arrays.stream(units).max().orElseThrow();
        Spectrogram[] sources = filters.newSources(mixture[0].frames());
        double[][] histories = new double[groups.count()][];
        Tally.forEach(job, groups.count(), (g, worker) -> histories[g] = solve(groups.get(g), mixture, unit, sources));
        Descent.report(Tally.sum(histories), job);
        return sources;
    }

    private double[] solve(SubbandTransfer group, Spectrogram[] mixture, double unit, Spectrogram[] sources) {
        SubbandMixing mixing = new SubbandMixing(group, mixture);
        boolean elitist = penalty == Penalty.SQUARED;
        Prior prior = elitist ? new Elitist(sources.length, group.points(), Workers.SERIAL) : new L1(Workers.SERIAL);
        Problem problem = new Problem(mixing, prior, lambda * unit);
        double count = (double) group.usedPoints() * sources.length;

        Supplier<Solver> splitting = () ->
                new DouglasRachford(penalty.threshold(problem, mixing, sources.length, count), true, Workers.SERIAL);
        float[][] coefficients = mixing.newCoefficients();
        double[] history = descent.run(problem, coefficients, unit / 10, splitting, Job.QUIET);
        group.scatter(coefficients, sources);
        return history;
    }
}
