package io.sunder.method.ctf;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.Spectrogram;
import io.sunder.exec.Workers;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.Tally;
import io.sunder.method.lasso.CtfLasso;
import io.sunder.method.lasso.Descent;
import io.sunder.method.lasso.SubbandSolver;
import io.sunder.mixing.Band;
import io.sunder.mixing.SubbandFilters;
import java.util.List;

/** The exact EM on the convolutive transfer function, started from its Lasso (Li, Girin and Horaud 2017). */
public final class CtfEm implements FilterMethod {
    public static final Setting<Double> NOISE = Setting.number(
            "noise-share", "X", 1e-6, 1, "The power of the noise that the model assumes, as a share of the mixture's.");
    private static final Setting<Boolean> FIXED_FILTERS =
            Setting.toggle("fixed-filters", "Trust the filters as given, and learn only the sources' variances.");
    /** Per thread. Beyond this a block would also take hours. */
    private static final long MOST_BYTES = 300L << 20;

    @Override
    public String name() {
        return "ctf-em";
    }

    @Override
    public String summary() {
        return "Refines ctf-lasso and the filters by an exact EM (Li 2017); cleaner, and several times slower.";
    }

    @Override
    public List<Setting<?>> settings() {
        return Framing.settingsAnd(
                List.of(CtfLasso.CTF, Descent.LAMBDA, NOISE, FIXED_FILTERS, Settings.ITERATIONS, Descent.HISTORY));
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        SubbandSolver lasso = CtfLasso.start(filters, length, settings);
        SubbandFilters model = lasso.filters();
        if (Posterior.bytes(model.sources(), model.tapCount(), model.stft().frames(length)) > MOST_BYTES) {
            throw new InputException("ctf-em cannot hold " + model.sources() + " filters that are " + model.tapCount()
                    + " frames long; lengthen the window, shorten the filters or the blocks, or use ctf-lasso.");
        }
        double share = settings.get(NOISE, 0.01);
        int iterations = settings.get(Settings.ITERATIONS, 7);
        boolean learn = !settings.get(FIXED_FILTERS, false);
        return (mixture, job) -> {
            Spectrogram[] channels = model.analyse(mixture);
            Spectrogram[] sources = lasso.solve(channels, job.stage(0, 0.1));
            BandEm[] teams = new BandEm[workers.count()];
            double[][] likelihoods = new double[model.stft().bins()][];
            Tally.forEach(job.stage(0.1, 1), likelihoods.length, (bin, worker) -> {
                if (teams[worker] == null) {
                    teams[worker] = new BandEm(model.sources(), model.tapCount());
                }
                Band observed = Band.of(channels, bin), estimate = Band.of(sources, bin);
                double noise = share * observed.energy() / (observed.channels() * observed.frames()) + Float.MIN_NORMAL;
                likelihoods[bin] = teams[worker].refine(observed, model.band(bin), estimate, noise, iterations, learn);
                estimate.store(sources, bin);
            });
            if (settings.get(Descent.HISTORY, false)) {
                job.listener().history("log-likelihood", Tally.sum(likelihoods));
            }
            return CtfLasso.estimate(model, sources, filters, mixture, workers);
        };
    }
}
