package io.sunder.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Job;
import io.sunder.kernel.Workers;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.GaborMixing;
import io.sunder.mixing.Wideband;
import io.sunder.prior.L1;
import io.sunder.testing.Scene;
import java.util.List;
import org.junit.jupiter.api.Test;

class WidebandLassoSolversTest {
    private static final double LAMBDA = 0.02;

    @Test
    void fistaAndDouglasRachfordReachOneOptimum() {
        double fista = solveAndCheck(new Continuation(new Fista(Workers.SERIAL), 10 * LAMBDA));
        double splitting = solveAndCheck(new DouglasRachford(0.03, Workers.SERIAL));
        assertThat(splitting).isCloseTo(fista, withinPercentage(0.01));
    }

    /** At the optimum, a step down the gradient followed by shrinkage goes nowhere. */
    private static double solveAndCheck(Solver solver) {
        Scene scene = Scene.of(2, 3, 0.1, 50, 3);
        Excerpt excerpt = Excerpt.of(scene.mixture().length(), 50, 32, 16);
        Wideband wideband = new Wideband(scene.filters(), excerpt, Workers.SERIAL);
        wideband.observe(scene.mixture().channels());
        GaborFrame frame = new GaborFrame(excerpt.lanes(), Window.SINE, 32, 16);
        Problem problem =
                new Problem(new GaborMixing(wideband, List.of(frame), Workers.SERIAL), new L1(Workers.SERIAL), LAMBDA);
        float[][] solution = problem.mixing().newCoefficients(),
                moved = problem.mixing().newCoefficients();
        solver.solve(problem, solution, new Iterations(2000, 0, false, Job.QUIET));
        double objective = problem.objective(solution, moved);
        new Planes(Workers.SERIAL).combine(moved, 1, solution, -1, moved);
        problem.prior().shrink(moved, LAMBDA);
        assertThat(Planes.relativeDistance(solution, moved)).isLessThan(1e-3);
        assertThat(problem.prior().penalty(solution)).isPositive();
        return objective;
    }
}
