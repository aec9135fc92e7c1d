package io.sunder.method.lasso;

import io.sunder.audio.Filters;
import io.sunder.dsp.Spectrogram;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.Tally;
import io.sunder.method.narrowband.Narrowband;
import io.sunder.mixing.SubbandFilters;
import io.sunder.mixing.SubbandMixing;
import io.sunder.mixing.SubbandTransfer;
import io.sunder.prior.L1;
import io.sunder.solver.DouglasRachford;
import io.sunder.solver.Problem;
import java.util.List;

/**
 * The least l1 norm that fits each time-frequency point exactly, on the narrowband model. The solution scales with its
 * point, so all points are brought to one size, at which ADMM converges equally fast for the loud and the quiet.
 */
public final class L1Minimisation implements FilterMethod {
    /** Gains 60 dB below the filters' mean count as none, since fitting through them would only amplify error. */
    private static final double SLACK = 1e-6;

    private static final double THRESHOLD = 0.4;

    @Override
    public String name() {
        return "l1-min";
    }

    @Override
    public String summary() {
        return "The sparsest exact fit in each time-frequency point; a classic baseline for rooms without echo.";
    }

    @Override
    public List<Setting<?>> settings() {
        return Framing.settingsAnd(List.of(Narrowband.CUT, Settings.ITERATIONS, Descent.TOLERANCE));
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        SubbandFilters model = Narrowband.model(filters, settings);
        SubbandTransfer.Groups groups =
                new SubbandTransfer.Groups(model, model.stft().frames(length));
        Descent descent = new Descent(settings, 100);
        return (mixture, job) -> {
            Spectrogram[] channels = model.analyse(mixture);
            Spectrogram[] sources = model.newSources(channels[0].frames());
            Tally.forEach(job, groups.count(), (g, worker) -> {
                SubbandTransfer group = groups.get(g);
                group.scatter(minimise(new SubbandMixing(group, channels), descent), sources);
            });
            return new Estimate(model.synthesise(sources, length), model.past());
        };
    }

    static float[][] minimise(SubbandMixing mixing, Descent descent) {
        float[][] coefficients = mixing.newCoefficients();
        mixing.project(coefficients, SLACK);
        float[] shrinking = new float[coefficients[0].length];
        for (int i = 0; i < shrinking.length; i++) {
            double energy = Float.MIN_NORMAL;
            for (float[] plane : coefficients) {
                energy += (double) plane[i] * plane[i];
            }
            shrinking[i] = (float) (1 / Math.sqrt(energy));
        }
        mixing.scaleMixture(shrinking);
        coefficients = mixing.newCoefficients();
        Problem problem = new Problem(mixing, new L1(Workers.SERIAL), SLACK * THRESHOLD);
        descent.run(
                problem,
                coefficients,
                problem.lambda(),
                () -> new DouglasRachford(THRESHOLD, false, Workers.SERIAL),
                Job.QUIET);
        for (float[] plane : coefficients) {
            for (int i = 0; i < plane.length; i++) {
                plane[i] /= shrinking[i];
            }
        }
        return coefficients;
    }
}
