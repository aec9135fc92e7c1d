package io.sunder.method;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Workers;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.GaborMixing;
import io.sunder.mixing.Wideband;
import io.sunder.prior.L1;
import io.sunder.solver.Continuation;
import io.sunder.solver.DouglasRachford;
import io.sunder.solver.Fista;
import io.sunder.solver.Iterations;
import io.sunder.solver.Problem;
import io.sunder.solver.Solver;
import java.util.List;

/** The wideband Lasso of Kowalski, Vincent and Gribonval (2010): exact convolution and an l1 prior. */
final class WidebandLasso implements FilterMethod {
    enum Algorithm {
        FISTA,
        ADMM
    }

    static final Setting<Algorithm> SOLVER = Setting.choice("solver", Algorithm.class, "How to minimise.");
    static final Setting<Double> LAMBDA = Setting.number(
            "lambda", "X", 1e-12, 1, "Weight of the prior, relative to the least that silences every source.");
    static final Setting<Window> SHAPE = Setting.choice("window-shape", Window.class, "Shape of the analysis window.");
    static final Setting<Integer> OVERLAP =
            Setting.integer("overlap", 2, 16, "Frames over each sample: 2, 4, 8 or 16.");
    static final Setting<Double> TOLERANCE = Setting.number(
            "tolerance", "X", 0, 1, "Stop when an iteration moves the estimate by less than this share.");
    static final Setting<Boolean> HISTORY = Setting.toggle("history", "Report the objective at each iteration.");

    @Override
    public String name() {
        return "w-lasso";
    }

    @Override
    public String summary() {
        return "The wideband Lasso as published (Kowalski 2010); the usual reference in reverberant rooms.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(Settings.WINDOW, SHAPE, OVERLAP, LAMBDA, SOLVER, Settings.ITERATIONS, TOLERANCE, HISTORY);
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        int size = GaborFrame.sizeNear(settings.get(Settings.WINDOW, 46.0), filters.sampleRate());
        int overlap = settings.get(OVERLAP, 2);
        if (Integer.bitCount(overlap) != 1 || size % overlap != 0) {
            throw new InputException("An overlap of " + overlap + " does not divide a window of " + size
                    + " samples; give 2, 4, 8 or 16.");
        }
        Excerpt excerpt = Excerpt.of(length, filters.length(), size, size / overlap);
        Wideband wideband = new Wideband(filters, excerpt, workers);
        GaborFrame frame = new GaborFrame(excerpt.lanes(), settings.get(SHAPE, Window.SINE), size, size / overlap);
        GaborMixing mixing = new GaborMixing(wideband, List.of(frame), workers);
        L1 prior = new L1(workers);
        boolean fista = settings.get(SOLVER, Algorithm.ADMM) == Algorithm.FISTA;
        return (mixture, job) -> {
            wideband.observe(mixture);
            float[][] coefficients = mixing.newCoefficients(), scratch = mixing.newCoefficients();
            mixing.gradient(coefficients, scratch);
            double silencing = largestModulus(scratch);
            Problem problem = new Problem(mixing, prior, settings.get(LAMBDA, 1e-5) * silencing);
            Solver solver;
            if (fista) {
                solver = new Continuation(new Fista(workers), silencing / 10);
            } else {
                scratch = mixing.newCoefficients();
                mixing.project(scratch, 1e-3 * filters.sourceCount());
                double mean = prior.penalty(scratch) / filters.sourceCount() / frame.coefficientCount();
                solver = new DouglasRachford(3 * mean, workers);
            }
            Iterations iterations = new Iterations(
                    settings.get(Settings.ITERATIONS, fista ? 1250 : 50),
                    settings.get(TOLERANCE, 1e-5),
                    settings.get(HISTORY, false),
                    job);
            solver.solve(problem, coefficients, iterations);
            iterations.finish();
            return new Estimate(mixing.layer(coefficients, 0), excerpt.past());
        };
    }

    private static double largestModulus(float[][] coefficients) {
        float largest = 0;
        for (int plane = 0; plane < coefficients.length; plane += 2) {
            float[] re = coefficients[plane], im = coefficients[plane + 1];
            for (int i = 0; i < re.length; i++) {
                largest = Math.max(largest, re[i] * re[i] + im[i] * im[i]);
            }
        }
        return Math.sqrt(largest);
    }
}
