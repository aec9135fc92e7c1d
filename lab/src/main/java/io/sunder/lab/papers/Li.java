package io.sunder.lab.papers;

import io.sunder.audio.Filters;
import io.sunder.lab.papers.Condition.Result;
import io.sunder.lab.papers.Condition.Trial;
import io.sunder.lab.sheet.Curves;
import io.sunder.lab.sheet.Sheet;
import io.sunder.lab.sheet.Table;
import io.sunder.room.Head;
import io.sunder.room.Position;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The experiments of Li, Girin and Horaud's two papers of 2017, on the CTF Lasso and on the CTF EM. */
final class Li {
    private static final int RATE = 16_000;
    private static final double SECONDS = 3;
    private static final String SHORT_FRAMES = " window=32 overlap=2 window-shape=hamming";
    private static final String LONG_FRAMES = " window=64 overlap=4 window-shape=hamming";

    private record Entry(String name, String call) {
        /** The papers take fr-scm's covariances from the true images. */
        Result score(Condition condition) {
            return (name.equals("fr-scm") ? condition.map(Li::withImages) : condition).score(call);
        }
    }

    private static final List<Entry> LASSO_PAPER = entries(SHORT_FRAMES, new Entry("ctf-lasso", "ctf-lasso"));
    private static final List<Entry> EM_PAPER = entries(
            LONG_FRAMES,
            new Entry("ctf-lasso", "ctf-lasso lambda=1e-4" + LONG_FRAMES),
            new Entry("ctf-em", "ctf-em"),
            new Entry("vem", "vem"),
            new Entry("ctf-lasso, flat", "ctf-lasso ctf=flat lambda=1e-4" + LONG_FRAMES),
            new Entry("ctf-em, flat and fixed", "ctf-em ctf=flat fixed-filters=true"),
            new Entry("hybrid-wg", "hybrid-wg"),
            new Entry("auto", "auto"));

    private Li() {}

    private static List<Entry> entries(String frames, Entry... more) {
        // The papers' narrowband methods use the head's responses without the room's, whose first echo is 5 ms later.
        Stream<Entry> baselines = Stream.of(
                new Entry("duet", "duet cut=4" + frames),
                new Entry("l1-min", "l1-min cut=4" + frames),
                new Entry("fr-scm", "fr-scm covariance=images" + frames),
                new Entry("w-lasso", "w-lasso" + frames));
        return Stream.concat(baselines, Stream.of(more)).toList();
    }

    private static Trial withImages(Trial trial) {
        return new Trial(
                trial.scene(), Filters.of(trial.told().names(), trial.scene().images()));
    }

    private static Condition condition(Materials materials, int sources, double rt60) {
        Position centre = Position.of(1.02, 4, 1.5);
        Room empty = Room.shoebox(5, 8, 3)
                .withRt60(rt60)
                .withThreads(materials.workers().count());
        Head head = materials.head();
        Room room = head == null
                ? empty.withMicrophones(List.of(centre.toward(90, 0, 0.09), centre.toward(-90, 0, 0.09)))
                : empty.withHead(head, centre);
        List<Trial> trials = new ArrayList<>();
        for (int i = 0; i < materials.mixtures(); i++) {
            List<Position> places = new Random(7919L * (i + 1))
                    .ints(-18, 19)
                    .distinct()
                    .limit(sources)
                    .mapToObj(step -> centre.toward(5.0 * step, 0, 1))
                    .toList();
            Filters filters = room.filters(RATE, Condition.sourceNames(sources), places);
            double seconds = Math.min(SECONDS, materials.seconds());
            trials.add(new Trial(Scene.of(filters, materials.clips().draw(i, sources, RATE, seconds)), filters));
        }
        return new Condition(trials, materials.workers());
    }

    static void reverberation(Materials materials, Sheet sheet) {
        List<Double> times = List.of(0.0, 0.22, 0.5, 0.79);
        List<Condition> conditions =
                times.stream().map(rt60 -> condition(materials, 3, rt60)).toList();
        sayListener(materials, sheet);
        sheet.add(plot(
                new Curves("Lasso paper, Figure 1: three sources", "RT60 (s)", times, "SDR (dB)"),
                LASSO_PAPER,
                conditions));
        sheet.add(plot(
                new Curves("EM paper, Figure 1 left: three sources", "RT60 (s)", times, "SDR (dB)"),
                EM_PAPER,
                conditions));
        Table table = new Table(
                "Lasso paper, Table 1: seconds of one processor for a mixture",
                "RT60 (s)",
                times.stream().map(String::valueOf).toList());
        for (Entry entry : LASSO_PAPER) {
            table.add(
                    entry.name(),
                    conditions.stream()
                            .map(condition ->
                                    Table.decimals(entry.score(condition).seconds(), 2))
                            .toList());
        }
        sheet.add(table);
    }

    static void sources(Materials materials, Sheet sheet) {
        List<Integer> counts = IntStream.rangeClosed(3, 5).boxed().toList();
        List<Condition> conditions =
                counts.stream().map(count -> condition(materials, count, 0.5)).toList();
        sayListener(materials, sheet);
        sheet.add(plot(
                new Curves("Lasso paper, Table 2: RT60 0.5 s", "sources", counts, "SDR (dB)"),
                LASSO_PAPER,
                conditions));
        sheet.add(plot(
                new Curves("EM paper, Figure 1 right: RT60 0.5 s", "sources", counts, "SDR (dB)"),
                EM_PAPER,
                conditions));
    }

    private static void sayListener(Materials materials, Sheet sheet) {
        if (materials.head() == null) {
            sheet.say("No --head was given, so two bare microphones 18 cm apart stand in for the papers' KEMAR.");
        }
    }

    private static Curves plot(Curves chart, List<Entry> entries, List<Condition> conditions) {
        for (Entry entry : entries) {
            chart.add(
                    entry.name(),
                    conditions.stream()
                            .map(condition -> entry.score(condition).sdr())
                            .toList());
        }
        return chart;
    }
}
