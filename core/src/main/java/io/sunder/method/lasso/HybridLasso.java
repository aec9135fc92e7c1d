package io.sunder.method.lasso;

import io.sunder.audio.Filters;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.prior.L1;
import io.sunder.prior.Prior;
import io.sunder.prior.TwoLayers;
import io.sunder.prior.WindowedGroup.Along;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Each source as a tonal layer in long frames plus a transient one in short frames (Feng and Kowalski 2014). */
public final class HybridLasso implements FilterMethod {
    public static final FilterMethod PLAIN = new HybridLasso(false);
    public static final FilterMethod GROUPED = new HybridLasso(true);

    /** The paper's best windows, in milliseconds, and neighbourhoods. */
    enum Preset {
        SPEECH(46, 2.9, 3, 5),
        MUSIC(186, 23, 5, 3);
        private final double tonalWindow, transientWindow;
        private final int tonalNeighbourhood, transientNeighbourhood;

        Preset(double tonalWindow, double transientWindow, int tonalNeighbourhood, int transientNeighbourhood) {
            this.tonalWindow = tonalWindow;
            this.transientWindow = transientWindow;
            this.tonalNeighbourhood = tonalNeighbourhood;
            this.transientNeighbourhood = transientNeighbourhood;
        }
    }

    private static final Setting<Preset> PRESET =
            Setting.choice("preset", Preset.class, "Windows and neighbourhoods of the two layers.");
    private static final Setting<Double> TRANSIENT_WINDOW = Setting.number(
            "transient-window", "MS", 0.1, 2000, "Length of the transient layer's window, in milliseconds.");
    private static final Setting<Integer> TRANSIENT_NEIGHBOURHOOD = Setting.integer(
            "transient-neighbourhood", 1, 99, "Adjacent bins of the transient layer that are shrunk as a group; odd.");
    private static final Setting<Double> MU =
            Setting.number("mu", "X", 0, 1, "The tonal layer's share of the penalty; more moves sound to the other.");
    private static final Setting<Boolean> LAYERS =
            Setting.toggle("layers", "Also write each source's layers, as NAME-tonal and NAME-transient.");
    private static final String TONAL = "tonal", TRANSIENT = "transient";

    private final boolean grouped;

    private HybridLasso(boolean grouped) {
        this.grouped = grouped;
    }

    @Override
    public String name() {
        return grouped ? "hybrid-wg" : "hybrid";
    }

    @Override
    public String summary() {
        return grouped
                ? "Tonal and transient layers, each with grouped shrinkage (Feng 2014); that paper's best."
                : "The wideband Lasso with a tonal and a transient layer (Feng 2014), which it can write apart.";
    }

    @Override
    public List<Setting<?>> settings() {
        List<Setting<?>> own = new ArrayList<>(List.of(TRANSIENT_WINDOW, PRESET, MU, LAYERS));
        if (grouped) {
            own.addAll(List.of(WidebandLasso.NEIGHBOURHOOD, TRANSIENT_NEIGHBOURHOOD));
        }
        return Framing.settingsAnd(Descent.settingsAfter(own, !grouped));
    }

    @Override
    public List<String> layers(Settings settings) {
        return settings.get(LAYERS, false) ? List.of(TONAL, TRANSIENT) : List.of();
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        Preset preset = settings.get(PRESET, Preset.SPEECH);
        int rate = filters.sampleRate();
        List<Framing> framings = List.of(
                Framing.of(settings, settings.get(Settings.WINDOW, preset.tonalWindow), Window.SINE, 2, rate),
                Framing.of(settings, settings.get(TRANSIENT_WINDOW, preset.transientWindow), Window.SINE, 2, rate));
        WidebandSolver solver = new WidebandSolver(filters, length, framings, settings, 80, workers);
        Prior tonal = grouped
                ? WidebandLasso.grouped(
                        solver.frame(0),
                        Along.TIME,
                        settings,
                        WidebandLasso.NEIGHBOURHOOD,
                        preset.tonalNeighbourhood,
                        workers)
                : new L1(workers);
        Prior transients = grouped
                ? WidebandLasso.grouped(
                        solver.frame(1),
                        Along.FREQUENCY,
                        settings,
                        TRANSIENT_NEIGHBOURHOOD,
                        preset.transientNeighbourhood,
                        workers)
                : new L1(workers);
        Prior prior = new TwoLayers(tonal, transients, settings.get(MU, 0.5), filters.sourceCount());
        boolean apart = settings.get(LAYERS, false);

        return (mixture, job) -> {
            float[][][] layers = solver.solve(mixture, prior, Penalty.NORM, job);
            Map<String, float[][]> named = apart ? Map.of(TONAL, layers[0], TRANSIENT, layers[1]) : Map.of();
            return new Estimate(sum(layers[0], layers[1]), solver.past(), null, named);
        };
    }

    private static float[][] sum(float[][] first, float[][] second) {
        float[][] sum = new float[first.length][first[0].length];
        for (int n = 0; n < sum.length; n++) {
            Rows.combine(sum[n], 1, first[n], 1, second[n]);
        }
        return sum;
    }
}
