package io.sunder.method.vem;

import io.sunder.audio.Filters;
import io.sunder.exec.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.ctf.CtfEm;
import io.sunder.method.lasso.CtfLasso;
import io.sunder.method.lasso.Descent;
import io.sunder.method.lasso.SubbandSolver;
import io.sunder.mixing.Excerpt;
import io.sunder.mixing.MdctMixing;
import io.sunder.mixing.SubbandFilters;
import io.sunder.mixing.Wideband;
import java.util.Arrays;
import java.util.List;

/** The time-domain variational EM of Leglaive, Badeau and Richard (2017), started from the CTF Lasso as Li et al. ran it. */
public final class Vem implements FilterMethod {
    private static final Setting<Integer> COMPONENTS =
            Setting.integer("components", 1, 500, "Spectral patterns that model each source.");

    @Override
    public String name() {
        return "vem";
    }

    @Override
    public String summary() {
        return "A variational EM on exact convolution that learns each source's spectra (Leglaive 2017); slow.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(Settings.WINDOW, COMPONENTS, CtfEm.NOISE, Settings.ITERATIONS, Descent.HISTORY);
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        SubbandSolver lasso = CtfLasso.start(filters, length, settings);
        SubbandFilters model = lasso.filters();
        int size = Framing.li(settings, filters.sampleRate()).size();
        Excerpt excerpt = Excerpt.of(length, filters.length(), size, size / 2);
        Wideband wideband = new Wideband(filters, excerpt, workers);
        MdctMixing mixing = new MdctMixing(wideband, size, workers);
        double[] atomEnergies = mixing.atomEnergies(filters);
        int iterations = settings.get(Settings.ITERATIONS, 100);
        return (mixture, job) -> {
            Estimate start = CtfLasso.estimate(
                    model, lasso.solve(model.analyse(mixture), job.stage(0, 0.1)), filters, mixture, workers);
            float[][] signals = Arrays.stream(start.sources())
                    .map(source -> Arrays.copyOfRange(source, start.past() - excerpt.past(), source.length))
                    .toArray(float[][]::new);
            wideband.observe(mixture);
            float[][] means = mixing.analyse(signals);
            MeanField posterior = new MeanField(
                    mixing,
                    means,
                    atomEnergies,
                    settings.get(CtfEm.NOISE, 0.01),
                    filters.sourceCount(),
                    settings.get(COMPONENTS, 10),
                    workers);
            double[] history = new double[settings.get(Descent.HISTORY, false) ? iterations : 0];
            for (int i = 0; i < iterations; i++) {
                posterior.iterate();
                if (history.length > 0) {
                    history[i] = posterior.freeEnergy();
                }
                job.reached(0.1 + 0.9 * (i + 1) / iterations);
            }
            if (history.length > 0) {
                job.listener().history("free energy", history);
            }
            return new Estimate(mixing.synthesise(means), excerpt.past());
        };
    }
}
