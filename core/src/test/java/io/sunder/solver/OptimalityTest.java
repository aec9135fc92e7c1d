package io.sunder.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.FramewiseMixing;
import io.sunder.mixing.GaborMixing;
import io.sunder.mixing.Mixing;
import io.sunder.mixing.SubbandFilters;
import io.sunder.mixing.SubbandFilters.Smoothing;
import io.sunder.mixing.SubbandMixing;
import io.sunder.mixing.SubbandTransfer;
import io.sunder.mixing.Wideband;
import io.sunder.prior.Elitist;
import io.sunder.prior.L1;
import io.sunder.prior.Prior;
import io.sunder.prior.TwoLayers;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the subgradient conditions themselves, with no use of the priors' own shrinkage. */
class OptimalityTest {
    private static final Workers SERIAL = Workers.SERIAL;
    private static final int SOURCES = 3, TAPS = 50;
    private static final double MU = 0.6;
    private static final SyntheticScene SCENE = SyntheticScene.of(2, SOURCES, 0.1, TAPS, 3);

    @ParameterizedTest
    @ValueSource(strings = {"w-lasso", "w-elasso", "hybrid", "n-lasso", "n-elasso", "ctf-lasso"})
    void fistaAndAdmmMeetTheConditionsAtOneObjective(String method) {
        Problem problem = problem(method);
        Solver fista = new Continuation(new Fista(problem.mixing().lipschitz(), true, SERIAL), 10 * problem.lambda());
        Solver admm = new DouglasRachford(problem.lambda() * 1.5, true, SERIAL);
        assertThat(solveAndCheck(method, admm, 700))
                .isCloseTo(solveAndCheck(method, fista, 1200), withinPercentage(0.01));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "4, 0", "23, 0", "70, 0", "400, 0.01"})
    void theFusedLassoTakesTheStepsOfAdmm(int most, double tolerance) {
        Excerpt excerpt = Excerpt.of(SCENE.mixture().length(), TAPS, 32, 16);
        Wideband wideband = new Wideband(SCENE.filters(), excerpt, SERIAL);
        GaborFrame frame = new GaborFrame(excerpt.lanes(), Window.SINE, 32, 16);
        Problem problem = new Problem(new GaborMixing(wideband, List.of(frame), SERIAL), new L1(SERIAL), 0.03);
        float[][] fused = problem.mixing().newCoefficients(),
                plain = problem.mixing().newCoefficients();
        Iterations taken = new Iterations(most, tolerance, false, Job.QUIET);
        wideband.observe(SCENE.mixture().channels());
        new FusedLasso(new FramewiseMixing(wideband, frame, SERIAL), 0.05).solve(problem, fused, taken);
        wideband.observe(SCENE.mixture().channels());
        new DouglasRachford(0.05, false, SERIAL)
                .solve(problem, plain, new Iterations(most, tolerance, false, Job.QUIET));
        // It learns of having settled one iteration later.
        assertThat(Planes.relativeDistance(fused, plain)).isLessThan(1e-4 + 2 * tolerance);
        assertThat(taken.done() < most).isEqualTo(tolerance > 0);
    }

    @Test
    void soDoIstaAndNesterovWithAStepFromPowerIteration() {
        Mixing mixing = problem("n-elasso").mixing();
        double lipschitz = new Curvature(mixing, SERIAL).largest();
        assertThat(solveAndCheck("n-elasso", new Nesterov(lipschitz, SERIAL), 400))
                .isCloseTo(
                        solveAndCheck("n-elasso", new Fista(lipschitz, false, SERIAL), 3000), withinPercentage(0.01));
    }

    @Test
    void powerIterationFindsTheConstantThatALooseBoundOverstates() {
        Mixing exact = problem("n-lasso").mixing();
        Mixing loose = new Mixing() {
            @Override
            public float[][] newCoefficients() {
                return exact.newCoefficients();
            }

            @Override
            public double gradient(float[][] coefficients, float[][] gradient) {
                return exact.gradient(coefficients, gradient);
            }

            @Override
            public double lipschitz() {
                return 10 * exact.lipschitz();
            }
        };
        assertThat(new Curvature(loose, SERIAL).largest() / exact.lipschitz()).isBetween(1.0, 1.06);
    }

    @Test
    void conjugateGradientsZeroTheGradientOfTheRidgedFit() {
        Mixing mixing = problem("w-lasso").mixing();
        float[][] solution = mixing.newCoefficients(),
                ones = mixing.newCoefficients(),
                gradient = mixing.newCoefficients();
        Arrays.stream(ones).forEach(plane -> Arrays.fill(plane, 1));
        new RidgeRegression(mixing, ones, ones, SERIAL).improve(solution, 30);
        mixing.gradient(solution, gradient);
        new Planes(SERIAL).combine(gradient, -1, gradient, 0, gradient);
        assertThat(Planes.relativeDistance(gradient, solution)).isLessThan(1e-3);
    }

    private static Problem problem(String method) {
        Mixing mixing = method.startsWith("n-") || method.startsWith("ctf") ? subband(method) : wideband(method);
        if (method.endsWith("elasso")) {
            return new Problem(mixing, new Elitist(SOURCES, mixing.newCoefficients()[0].length, SERIAL), 0.2);
        }
        Prior l1 = new L1(SERIAL);
        return new Problem(mixing, method.equals("hybrid") ? new TwoLayers(l1, l1, MU, SOURCES) : l1, 0.03);
    }

    private static Mixing wideband(String method) {
        Excerpt excerpt = Excerpt.of(SCENE.mixture().length(), TAPS, 32, 16);
        Wideband wideband = new Wideband(SCENE.filters(), excerpt, SERIAL);
        wideband.observe(SCENE.mixture().channels());
        List<GaborFrame> frames = List.of(
                new GaborFrame(excerpt.lanes(), Window.SINE, 32, 16),
                new GaborFrame(excerpt.lanes(), Window.SINE, 16, 8));
        return new GaborMixing(wideband, frames.subList(0, method.equals("hybrid") ? 2 : 1), SERIAL);
    }

    private static Mixing subband(String method) {
        Stft stft = new Stft(Window.HAMMING, 64, 32);
        SubbandFilters model = method.equals("ctf-lasso")
                ? SubbandFilters.convolutive(SCENE.filters(), stft, Smoothing.PUBLISHED)
                : SubbandFilters.narrowband(SCENE.filters(), stft, TAPS);
        Spectrogram[] mixture = model.analyse(SCENE.mixture().channels());
        return new SubbandMixing(new SubbandTransfer.Groups(model, mixture[0].frames()).get(0), mixture);
    }

    /** Minus the gradient must be a bound times c / |c| where c is not zero, and no larger than that bound elsewhere. */
    private static double solveAndCheck(String method, Solver solver, int iterations) {
        Problem problem = problem(method);
        float[][] c = problem.mixing().newCoefficients(),
                gradient = problem.mixing().newCoefficients();
        solver.solve(problem, c, new Iterations(iterations, 0, false, Job.QUIET));
        double objective = problem.objective(c, gradient);
        double violation = 0, bounds = 0;
        int active = 0;
        for (int plane = 0; plane < c.length; plane += 2) {
            for (int i = 0; i < c[plane].length; i++) {
                double bound = problem.lambda() * weight(method, c, plane, i);
                double modulus = Math.hypot(c[plane][i], c[plane + 1][i]);
                double re = gradient[plane][i], im = gradient[plane + 1][i];
                double miss = modulus == 0
                        ? Math.max(0, Math.hypot(re, im) - bound)
                        : Math.hypot(re + bound * c[plane][i] / modulus, im + bound * c[plane + 1][i] / modulus);
                violation += miss * miss;
                bounds += modulus == 0 ? 0 : bound * bound;
                active += modulus == 0 ? 0 : 1;
            }
        }
        assertThat(active).isGreaterThan(50);
        assertThat(Math.sqrt(violation / bounds)).as("%s by %s", method, solver).isLessThan(0.01);
        return objective;
    }

    private static double weight(String method, float[][] c, int plane, int point) {
        if (!method.endsWith("elasso")) {
            return !method.equals("hybrid") ? 1 : plane < 2 * SOURCES ? 2 * MU : 2 * (1 - MU);
        }
        double sum = 0;
        for (int other = 0; other < c.length; other += 2) {
            sum += Math.hypot(c[other][point], c[other + 1][point]);
        }
        return sum;
    }
}
