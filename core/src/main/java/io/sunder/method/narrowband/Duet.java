package io.sunder.method.narrowband;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.Spectrogram;
import io.sunder.exec.Workers;
import io.sunder.linalg.Hermitian;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.Tally;
import io.sunder.mixing.Band;
import io.sunder.mixing.SubbandFilters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Binary masking with known filters: each point goes to the few sources that fit it best by least squares. */
public final class Duet implements FilterMethod {
    private static final Setting<Integer> ACTIVE = Setting.integer(
            "active", 1, 63, "Sources that may sound in one time-frequency point; fewer than the microphones.");
    private static final int MOST_SETS = 5000;
    /** Relative to the filters' mean energy: real filters pass next to nothing near DC and Nyquist. */
    private static final double LOADING = 1e-6;

    @Override
    public String name() {
        return "duet";
    }

    @Override
    public String summary() {
        return "Binary masking: one source to each time-frequency point. The quickest baseline; for dry rooms.";
    }

    @Override
    public List<Setting<?>> settings() {
        return Framing.settingsAnd(List.of(Narrowband.CUT, ACTIVE));
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        int active = settings.get(ACTIVE, 1);
        int most = Math.min(filters.sourceCount(), Math.max(1, filters.microphoneCount() - 1));
        if (active > most) {
            throw new InputException("With " + filters.microphoneCount() + " microphones and " + filters.sourceCount()
                    + " sources, " + active + " cannot be active at once; give at most " + most + ".");
        }
        List<int[]> sets = new ArrayList<>();
        addSets(new int[active], 0, filters.sourceCount(), sets);
        SubbandFilters model = Narrowband.model(filters, settings);
        return (mixture, job) -> {
            Spectrogram[] channels = model.analyse(mixture);
            Spectrogram[] sources = model.newSources(channels[0].frames());
            Tally.forEach(
                    job,
                    model.stft().bins(),
                    (bin, worker) ->
                            mask(Band.of(channels, bin), model.band(bin), sets).store(sources, bin));
            return new Estimate(model.synthesise(sources, length), model.past());
        };
    }

    private static void addSets(int[] set, int filled, int sources, List<int[]> sets) {
        if (sets.size() > MOST_SETS) {
            throw new InputException("There are more than " + MOST_SETS + " ways to pick " + set.length + " of "
                    + sources + " sources; let fewer be active, or use l1-min.");
        }
        if (filled == set.length) {
            sets.add(set.clone());
            return;
        }
        for (int n = filled == 0 ? 0 : set[filled - 1] + 1; n <= sources - set.length + filled; n++) {
            set[filled] = n;
            addSets(set, filled + 1, sources, sets);
        }
    }

    /** With b = A^H x over a set's columns, its fit is s = (A^H A)^-1 b, and explains the energy b^H s. */
    static Band mask(Band mixture, Band matrix, List<int[]> sets) {
        int sources = matrix.channels() / mixture.channels(), frames = mixture.frames(), active = sets.get(0).length;
        Band matched = new Band(sources, frames), best = new Band(sources, frames);
        for (int path = 0; path < matrix.channels(); path++) {
            matched.add(path % sources, matrix.re()[path][0], -matrix.im()[path][0], mixture, path / sources);
        }
        Hermitian gram = new Hermitian(active);
        double[] re = new double[active * active], im = new double[active * active];
        double[] explained = new double[frames], most = new double[frames];
        Band fit = new Band(active, frames);
        for (int[] set : sets) {
            gram(matrix, sources, set, re, im);
            if (!gram.factor(re, im, LOADING)) {
                continue;
            }
            gram.inverse(re, im);
            fit.clear();
            Arrays.fill(explained, 0);
            for (int i = 0; i < active; i++) {
                for (int j = 0; j < active; j++) {
                    fit.add(i, re[i * active + j], im[i * active + j], matched, set[j]);
                }
                fit.addInnerProducts(i, matched, set[i], explained);
            }
            for (int t = 0; t < frames; t++) {
                if (explained[t] > most[t]) {
                    most[t] = explained[t];
                    keep(fit, set, best, t);
                }
            }
        }
        return best;
    }

    private static void gram(Band matrix, int sources, int[] set, double[] re, double[] im) {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
        for (int row = 0; row < matrix.channels(); row += sources) {
            for (int entry = 0; entry < re.length; entry++) {
                int a = row + set[entry / set.length], b = row + set[entry % set.length];
                re[entry] += matrix.re()[a][0] * matrix.re()[b][0] + matrix.im()[a][0] * matrix.im()[b][0];
                im[entry] += matrix.re()[a][0] * matrix.im()[b][0] - matrix.im()[a][0] * matrix.re()[b][0];
            }
        }
    }

    private static void keep(Band fit, int[] set, Band best, int frame) {
        for (int n = 0; n < best.channels(); n++) {
            best.re()[n][frame] = best.im()[n][frame] = 0;
        }
        for (int i = 0; i < set.length; i++) {
            best.re()[set[i]][frame] = fit.re()[i][frame];
            best.im()[set[i]][frame] = fit.im()[i][frame];
        }
    }
}
