package io.sunder.method.auto;

import io.sunder.audio.Listener;
import io.sunder.exec.Workers;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.NetworkFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Whose result each source gets: the network's, the garrote's, or a blend. The network knows speech in one window. The
 * sparser a source is in another, the more the garrote's result in that window is worth; their errors differ, so the mean
 * is as good as the garrote's even where the network's is 2 dB worse.
 *
 * @param network null for the garrote alone
 * @param named whether the user chose it, so that it holds for every source
 */
public record PriorChoice(String name, @Nullable Network network, boolean named) {
    public static final Setting<PriorChoice> PRIOR = new Setting<>(
            "prior",
            "NAME|FILE",
            "The denoiser: auto, garrote, " + NetworkFile.BUILT_IN + ", or a file that you trained.",
            PriorChoice::parse);

    public static final String GARROTE = "garrote";

    public static final PriorChoice GARROTE_ALONE = new PriorChoice(GARROTE, null, true);

    private static final double LIKE_SPEECH = 0.93;
    private static final double UNLIKE_SPEECH = 0.6;
    /** Microphones for each source. */
    private static final double NEARLY_ENOUGH = 0.75;

    private static PriorChoice parse(String name) {
        return switch (name) {
            case GARROTE -> GARROTE_ALONE;
            case "auto" -> new PriorChoice(NetworkFile.BUILT_IN, NetworkFile.builtIn(), false);
            default -> new PriorChoice(name, NetworkFile.read(name), true);
        };
    }

    /** Unless a prior is named, the garrote goes with a window, which is its own, and with the fast effort. */
    public static PriorChoice of(Settings settings) {
        boolean plain = settings.find(Settings.WINDOW).isPresent()
                || settings.get(Settings.EFFORT, Settings.Effort.NORMAL) == Settings.Effort.FAST;
        return settings.find(PRIOR).orElseGet(() -> parse(plain ? GARROTE : "auto"));
    }

    /**
     * Returns the network's share in each source, judged by the garrote's result. The network's errors on one source reach
     * every other, so beside notes even a voice is not left to it alone. The more microphones, the nearer the garrote is to
     * exact, and the less there is to gain. Sweeps and clicks hardly overlap, so the garrote alone finds them too; and where
     * one source is plainly such, so is any other that took the short window.
     *
     * @param lengths each source's own window, in milliseconds
     */
    double[] shares(float[][] sources, double[] lengths, int microphones, Windows windows, Workers workers) {
        double[] shares = new double[sources.length];
        if (named) {
            Arrays.fill(shares, network == null ? 0 : 1);
            return shares;
        }
        double[] spreads = new double[sources.length], own = lengths.clone();
        workers.forEach(sources.length, (n, worker) -> {
            // The first estimate may have hidden what a source is.
            if (own[n] == Windows.USUAL_MS) {
                own[n] = windows.choose(sources[n]);
            }
            spreads[n] = windows.relativeSpread(sources[n], own[n]);
        });
        if (Arrays.stream(spreads).allMatch(spread -> spread >= LIKE_SPEECH)
                && Arrays.stream(sources).anyMatch(windows::isVoiced)) {
            Arrays.fill(shares, 1);
            return shares;
        }
        if (microphones >= sources.length) {
            return shares;
        }
        boolean sweeps =
                IntStream.range(0, own.length).anyMatch(n -> own[n] < Windows.USUAL_MS && spreads[n] < LIKE_SPEECH);
        boolean nearlyEnough = microphones >= NEARLY_ENOUGH * sources.length;
        for (int n = 0; n < shares.length; n++) {
            if (spreads[n] < UNLIKE_SPEECH || (sweeps && own[n] < Windows.USUAL_MS)) {
                shares[n] = 0;
            } else if (spreads[n] >= LIKE_SPEECH && windows.isVoiced(sources[n])) {
                shares[n] = nearlyEnough ? 0.5 : 0.75;
            } else {
                shares[n] = nearlyEnough ? 0 : 0.5;
            }
        }
        return shares;
    }

    void report(double[] shares, List<String> sources, Listener listener) {
        List<String> each = new ArrayList<>();
        for (double share : shares) {
            each.add(share == 0 ? GARROTE : share == 1 ? name : name + " and " + GARROTE);
        }
        if (!named) {
            listener.chose("prior", describe(each, sources), "by how like speech each source is");
        }
    }

    void reportRunaway(Listener listener) {
        if (named) {
            listener.warn("The prior " + name + " did not settle on this sound, so the garrote's result was kept.");
        }
    }

    /** Returns the one value that all sources have, or else each source's. */
    static String describe(List<String> values, List<String> sources) {
        List<String> each = new ArrayList<>();
        for (int n = 0; n < values.size(); n++) {
            each.add(values.get(n) + " for " + sources.get(n));
        }
        return values.stream().allMatch(values.get(0)::equals) ? values.get(0) : String.join(", ", each);
    }
}
