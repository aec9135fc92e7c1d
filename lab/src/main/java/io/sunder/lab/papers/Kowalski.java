package io.sunder.lab.papers;

import io.sunder.audio.Filters;
import io.sunder.lab.papers.Condition.Result;
import io.sunder.lab.papers.Condition.Trial;
import io.sunder.lab.sheet.Curves;
import io.sunder.lab.sheet.Sheet;
import io.sunder.lab.sheet.Table;
import io.sunder.room.Position;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The experiments of Kowalski, Vincent and Gribonval (2010). */
final class Kowalski {
    static final int RATE = 11_025;
    static final double RT60 = 0.25;

    private static final double SECONDS = 6;
    private static final List<String> METHODS = List.of("duet", "l1-min", "n-lasso", "n-elasso", "w-lasso", "w-elasso");
    private static final List<String> MAIN_METHODS = List.of("duet", "l1-min", "w-lasso", "w-elasso");
    private static final List<Double> LAMBDAS = List.of(1e-5, 1e-4, 1e-3, 1e-2, 0.1);
    /** The paper gives no places. These are azimuths in degrees, and distances in metres. */
    private static final double[][] PLACES = {{-50, 1}, {-10, 1.2}, {15, 0.8}, {45, 1.1}, {-30, 0.9}, {70, 1}};

    private Kowalski() {}

    /** Returns mixtures in the room of the 2008 Signal Separation Evaluation Campaign, as the paper used. */
    static Condition condition(Materials materials, int sources, double rt60, double spacing) {
        Position centre = Position.of(2.0, 1.7, 1.4);
        List<Position> places = IntStream.range(0, sources)
                .mapToObj(n -> centre.toward(PLACES[n][0], 0, PLACES[n][1]))
                .toList();
        Filters filters = Room.shoebox(4.45, 3.55, 2.5)
                .withRt60(rt60)
                .withMicrophones(List.of(centre.toward(90, 0, spacing / 2), centre.toward(-90, 0, spacing / 2)))
                .withThreads(materials.workers().count())
                .filters(RATE, Condition.sourceNames(sources), places);
        double seconds = Math.min(SECONDS, materials.seconds());
        List<Trial> trials = IntStream.range(0, materials.mixtures())
                .mapToObj(i -> new Trial(Scene.of(filters, materials.clips().draw(i, sources, RATE, seconds)), filters))
                .toList();
        return new Condition(trials, materials.workers());
    }

    /** The paper reports each Lasso at its best lambda for the condition. With true filters the wideband's is least. */
    private static Result best(Condition condition, String method, boolean trueFilters) {
        DoubleStream lambdas = !method.contains("lasso") || (trueFilters && method.startsWith("w-"))
                ? DoubleStream.empty()
                : method.endsWith("elasso") ? DoubleStream.of(0.03, 1) : DoubleStream.of(3e-4, 0.01, 0.05);
        // The narrowband defaults are large, so the limit of a small lambda is tried as well.
        lambdas = method.startsWith("n-") ? DoubleStream.concat(lambdas, DoubleStream.of(1e-5)) : lambdas;
        return condition.best(Stream.concat(Stream.of(method), lambdas.mapToObj(lambda -> method + " lambda=" + lambda))
                .toList());
    }

    static void rooms(Materials materials, Sheet sheet) {
        Table errors = new Table(
                "Table I: error of the narrowband model",
                "RT60, spacing",
                List.of("relative error", "largest slope of A (ms)"));
        Table sdr = new Table("Table II: SDR (dB) of four sources", "RT60, spacing", METHODS);
        // The paper has no 0.1 s; there the narrowband model errs about as much as in its 0.25 s.
        for (double rt60 : new double[] {0, 0.05, 0.1, RT60}) {
            for (double spacing : new double[] {0.05, 1}) {
                Condition condition = condition(materials, 4, rt60, spacing);
                String name = Math.round(1000 * rt60) + " ms, " + Math.round(100 * spacing) + " cm";
                double error = condition.trials().stream()
                        .mapToDouble(FilterErrors::ofNarrowbandModel)
                        .average()
                        .orElseThrow();
                errors.add(
                        name,
                        List.of(
                                Table.decimals(error, 3),
                                FilterErrors.largestSlope(
                                        condition.trials().get(0).told())));
                sdr.add(
                        name,
                        METHODS.stream()
                                .map(method -> best(condition, method, true).sdr())
                                .toList());
            }
        }
        sheet.add(errors);
        sheet.add(sdr);
    }

    static void lambda(Materials materials, Sheet sheet) {
        Condition condition = condition(materials, 4, RT60, 1);
        List<Result> results =
                METHODS.stream().map(method -> best(condition, method, true)).toList();
        sheet.add(new Table("Table III: four sources, 250 ms, 1 m", "dB", METHODS)
                .add("SDR", results.stream().map(Result::sdr).toList())
                .add("SIR", results.stream().map(Result::sir).toList())
                .add("SAR", results.stream().map(Result::sar).toList()));
        Curves chart = new Curves("Figure 1: four sources, 250 ms, 1 m", "lambda", LAMBDAS, "SDR (dB)").logarithmic();
        for (String method : METHODS) {
            chart.add(
                    method,
                    LAMBDAS.stream()
                            .map(lambda -> condition
                                    .score(method.contains("lasso") ? method + " lambda=" + lambda : method)
                                    .sdr())
                            .toList());
        }
        sheet.add(chart);
    }

    static void sources(Materials materials, Sheet sheet) {
        List<Integer> counts = List.of(3, 4, 5, 6);
        List<Condition> conditions = counts.stream()
                .map(count -> condition(materials, count, RT60, 1))
                .toList();
        sheet.add(plot(new Curves("Figure 2: 250 ms, 1 m", "sources", counts, "SDR (dB)"), conditions, true));
    }

    static void wrongFilters(Materials materials, Sheet sheet) {
        Condition exact = condition(materials, 4, RT60, 1);
        List<Integer> lengths = List.of(25, 50, 100, 150, 250), ratios = List.of(0, 10, 20, 30);
        List<Condition> cut = lengths.stream()
                .map(ms -> exact.map(trial -> new Trial(trial.scene(), FilterErrors.cut(trial.told(), ms))))
                .toList();
        List<Condition> noisy = ratios.stream()
                .map(snr -> exact.map(trial -> new Trial(trial.scene(), FilterErrors.noisy(trial.told(), snr, RT60))))
                .toList();
        sheet.add(plot(new Curves("Figure 3: filters cut short", "length kept (ms)", lengths, "SDR (dB)"), cut, false));
        sheet.add(plot(
                new Curves("Figure 4: filters with noise", "SNR of their reverberation (dB)", ratios, "SDR (dB)"),
                noisy,
                false));
    }

    private static Curves plot(Curves chart, List<Condition> conditions, boolean trueFilters) {
        for (String method : MAIN_METHODS) {
            chart.add(
                    method,
                    conditions.stream()
                            .map(condition ->
                                    best(condition, method, trueFilters).sdr())
                            .toList());
        }
        return chart;
    }
}
