package io.sunder.method.lasso;

import io.sunder.audio.InputException;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.solver.Continuation;
import io.sunder.solver.Curvature;
import io.sunder.solver.Fista;
import io.sunder.solver.Iterations;
import io.sunder.solver.Nesterov;
import io.sunder.solver.Problem;
import io.sunder.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The solver that the settings of a Lasso method ask for. */
public final class Descent {
    enum Algorithm {
        ISTA,
        FISTA,
        NESTEROV,
        ADMM
    }

    enum Lipschitz {
        BOUND,
        POWER
    }

    public static final Setting<Double> LAMBDA = Setting.number(
            "lambda",
            "X",
            1e-12,
            1,
            "Weight of the prior, relative to the least that silences every source (in the"
                    + " Elitist Lassos, to the filters' mean energy).");
    public static final Setting<Boolean> HISTORY = Setting.toggle("history", "Report the objective at each iteration.");
    static final Setting<Algorithm> SOLVER = Setting.choice("solver", Algorithm.class, "How to minimise.");
    static final Setting<Double> TOLERANCE = Setting.number(
            "tolerance", "X", 0, 1, "Stop when an iteration moves the estimate by less than this share.");
    static final Setting<Boolean> NO_CONTINUATION =
            Setting.toggle("no-continuation", "Start a gradient solver at the final lambda, not at a large one.");
    static final Setting<Lipschitz> LIPSCHITZ = Setting.choice(
            "lipschitz",
            Lipschitz.class,
            "Take a gradient solver's step from the filters' gain or by power iteration.");

    private static final int GRADIENT_ITERATIONS = 1250;

    private final Algorithm algorithm;
    private final Settings settings;
    private final int most;

    /** @param splittingIterations the default for ADMM, which needs far fewer than the others */
    public Descent(Settings settings, int splittingIterations) {
        this.settings = settings;
        algorithm = settings.get(SOLVER, Algorithm.ADMM);
        boolean splitting = algorithm == Algorithm.ADMM;
        most = settings.get(Settings.ITERATIONS, splitting ? splittingIterations : GRADIENT_ITERATIONS);
        for (Setting<?> setting : List.of(NO_CONTINUATION, LIPSCHITZ)) {
            if (splitting && settings.find(setting).isPresent()) {
                throw new InputException("The solver admm does not use '" + setting.name()
                        + "'; leave it out, or choose the solver ista, fista or nesterov.");
            }
        }
    }

    /** Returns a method's own settings, then lambda and the solver's. A history needs an objective. */
    static List<Setting<?>> settingsAfter(List<Setting<?>> own, boolean hasObjective) {
        List<Setting<?>> all = new ArrayList<>(own);
        all.addAll(List.of(LAMBDA, SOLVER, Settings.ITERATIONS, TOLERANCE, NO_CONTINUATION, LIPSCHITZ));
        if (hasObjective) {
            all.add(HISTORY);
        }
        return all;
    }

    /**
     * Solves from {@code coefficients}, in place.
     *
     * @param firstLambda where continuation starts
     * @param splitting ADMM, should it be the solver; its threshold may cost something to find
     * @return the objective at each iteration, or nothing unless the settings ask for it
     */
    double[] run(Problem problem, float[][] coefficients, double firstLambda, Supplier<Solver> splitting, Job job) {
        Iterations iterations = new Iterations(most, settings.get(TOLERANCE, 1e-5), settings.get(HISTORY, false), job);
        Solver solver =
                algorithm == Algorithm.ADMM ? splitting.get() : gradientSolver(problem, firstLambda, job.workers());
        solver.solve(problem, coefficients, iterations);
        return iterations.history();
    }

    private Solver gradientSolver(Problem problem, double firstLambda, Workers workers) {
        double lipschitz = settings.get(LIPSCHITZ, Lipschitz.BOUND) == Lipschitz.POWER
                ? new Curvature(problem.mixing(), workers).largest()
                : problem.mixing().lipschitz();
        Solver solver = algorithm == Algorithm.NESTEROV
                ? new Nesterov(lipschitz, workers)
                : new Fista(lipschitz, algorithm == Algorithm.FISTA, workers);
        return settings.get(NO_CONTINUATION, false) ? solver : new Continuation(solver, firstLambda);
    }

    /** Hands a history, if one was kept, to the listener. */
    static void report(double[] history, Job job) {
        if (history.length > 0) {
            job.listener().history("objective", history);
        }
    }
}
