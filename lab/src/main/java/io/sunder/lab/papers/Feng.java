package io.sunder.lab.papers;

import io.sunder.lab.papers.Condition.Result;
import io.sunder.lab.sheet.Curves;
import io.sunder.lab.sheet.Sheet;
import io.sunder.lab.sheet.Table;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The experiments of Feng and Kowalski (2014), which the paper runs on speech and again on music. */
enum Feng {
    SPEECH(1, 512, 512, 32, 256, "speech"),
    MUSIC(2, 1024, 2048, 256, 512, "music");

    private static final List<Integer> NEIGHBOURHOODS = List.of(1, 3, 5, 9);
    private static final List<Integer> LONG_WINDOWS = List.of(256, 512, 1024, 2048);
    private static final List<Integer> SHORT_WINDOWS = List.of(32, 64, 128, 256);

    private final int number;
    // The paper's best windows, in samples, and the other tonal one that it tabulates.
    private final int single, tonal, transients, otherTonal;
    private final String preset;

    Feng(int number, int single, int tonal, int transients, int otherTonal, String preset) {
        this.number = number;
        this.single = single;
        this.tonal = tonal;
        this.transients = transients;
        this.otherTonal = otherTonal;
        this.preset = preset;
    }

    void windows(Materials materials, Sheet sheet) {
        Condition condition = Kowalski.condition(materials, 4, Kowalski.RT60, 1);
        String figure = "Figure " + number + ": wg-lasso on " + preset;
        Curves sdr = new Curves(figure, "neighbourhood", NEIGHBOURHOODS, "SDR (dB)");
        Curves sir = new Curves(figure, "neighbourhood", NEIGHBOURHOODS, "SIR (dB)");
        for (int window : LONG_WINDOWS) {
            List<Result> results = NEIGHBOURHOODS.stream()
                    .map(size -> condition.score("wg-lasso window=" + milliseconds(window) + " neighbourhood=" + size))
                    .toList();
            sdr.add("window " + window, results.stream().map(Result::sdr).toList());
            sir.add("window " + window, results.stream().map(Result::sir).toList());
        }
        sheet.add(sdr);
        sheet.add(sir);
        sheet.add(grid(
                "Table " + number + ": SDR/SIR of hybrid by window",
                SHORT_WINDOWS,
                LONG_WINDOWS,
                (brief, lasting) -> condition.score("hybrid" + windows(lasting, brief))));
    }

    void groups(Materials materials, Sheet sheet) {
        Condition condition = Kowalski.condition(materials, 4, Kowalski.RT60, 1);
        for (int[] pair : new int[][] {{tonal, transients}, {otherTonal, 32}}) {
            String title = "Table " + (number + 2) + ": SDR/SIR of hybrid-wg by neighbourhood, windows " + pair[0]
                    + " and " + pair[1];
            sheet.add(grid(
                    title,
                    NEIGHBOURHOODS,
                    NEIGHBOURHOODS,
                    (bins, frames) -> condition.score("hybrid-wg" + windows(pair[0], pair[1]) + " neighbourhood="
                            + frames + " transient-neighbourhood=" + bins)));
        }
        Stream<String> calls = Stream.of(
                "w-lasso window=" + milliseconds(single),
                "hybrid preset=" + preset,
                "wg-lasso",
                "hybrid-wg preset=" + preset,
                "auto");
        sheet.add(new Table(
                        "Table 5: SDR/SIR at the paper's best settings",
                        "",
                        List.of("w-lasso", "hybrid", "wg-lasso", "hybrid-wg", "auto"))
                .add(preset, calls.map(condition::score).map(Feng::cell).toList()));
    }

    private static Table grid(
            String title, List<Integer> rows, List<Integer> columns, BiFunction<Integer, Integer, Result> score) {
        Table table = new Table(title, "transient, by tonal", columns);
        for (int row : rows) {
            table.add(
                    row,
                    columns.stream()
                            .map(column -> cell(score.apply(row, column)))
                            .toList());
        }
        return table;
    }

    private static String cell(Result result) {
        return Table.decimals(result.sdr(), 1) + "/" + Table.decimals(result.sir(), 1);
    }

    private static String windows(int tonal, int transients) {
        return " window=" + milliseconds(tonal) + " transient-window=" + milliseconds(transients);
    }

    private static double milliseconds(int samples) {
        return 1000.0 * samples / Kowalski.RATE;
    }
}
