package io.sunder.io.filter;

import static io.sunder.io.filter.ArrayAxis.MIC;
import static io.sunder.io.filter.ArrayAxis.SOURCE;
import static io.sunder.io.filter.ArrayAxis.TAP;

import io.sunder.audio.Audio;
import io.sunder.audio.Listener;
import io.sunder.io.array.Variable;
import io.sunder.io.file.FileNames;
import io.sunder.io.file.InputFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes sources of a file's arrays. What the file and the mixture leave ambiguous is asked for, never guessed. */
public final class ArraySources {
    private static final int MAX_MICROPHONES = 64;
    private static final int MAX_LISTED = 12;
    private static final Set<String> RATE_NAMES =
            Set.of("fs", "sr", "rate", "samplerate", "samplingrate", "samplingfrequency");
    /** By the number of axes. An array with no axis for sources is one source, like an audio file. */
    private static final List<List<String>> LAYOUTS = List.of(
            List.of(""),
            List.of("tap"),
            List.of("mic,tap", "tap,mic", "source,tap", "tap,source"),
            List.of(
                    "source,mic,tap",
                    "mic,source,tap",
                    "tap,mic,source",
                    "tap,source,mic",
                    "source,tap,mic",
                    "mic,tap,source"));

    private final InputFile file;
    private final Picks picks;
    private final Target target;
    private final Listener listener;

    public ArraySources(InputFile file, Picks picks, Target target, Listener listener) {
        this.file = file;
        this.picks = picks;
        this.target = target;
        this.listener = listener;
    }

    public List<Source> read(List<Variable> variables) {
        if (!picks.directions().isEmpty()) {
            throw file.fault(
                    "is not a SOFA file and has no angles; pick its sources by number with FilterReader.withPositions.");
        }
        List<Variable> chosen = choose(variables);
        List<Source> sources = new ArrayList<>();
        for (Variable variable : chosen) {
            ToIntFunction<ArrayAxis> axes = axes(variable);
            int rate = rate(variables);
            int sourceAxis = axes.applyAsInt(SOURCE);
            int count = sourceAxis < 0 ? 1 : variable.shape()[sourceAxis];
            String name = chosen.size() > 1 ? variable.name() : FileNames.stemOf(file.path());
            IntToDoubleFunction values = variable.loader().get();
            for (int n : picks.positionsAmong(count, file, "FilterReader.withPositions")) {
                int first = n == 0 ? 0 : n * variable.stride(sourceAxis);
                Audio response =
                        Audio.of(rate, variable.matrix(values, first, axes.applyAsInt(MIC), axes.applyAsInt(TAP)));
                sources.add(new Source(file.path(), count == 1 ? name : name + "-" + (n + 1), response, 0));
            }
        }
        return sources;
    }

    private List<Variable> choose(List<Variable> variables) {
        List<Variable> numeric =
                variables.stream().filter(found -> found.count() > 0).toList();
        if (numeric.isEmpty()) {
            throw file.fault("holds no array of real numbers" + (variables.isEmpty() ? "" : ", only " + list(variables))
                    + "; save the impulse responses as a plain, real array.");
        }
        if (!picks.variables().isEmpty() && !numeric.get(0).name().isEmpty()) {
            return picks.variables().stream()
                    .map(name -> numeric.stream()
                            .filter(found -> found.name().equals(name))
                            .findFirst()
                            .orElseThrow(() -> file.fault("has no array of real numbers named '" + name
                                    + "'; choose from " + list(numeric) + ".")))
                    .toList();
        }
        // Rates, angles and coordinates often lie beside the responses, but they are short.
        for (int shortest : new int[] {1, 2, MAX_MICROPHONES + 1}) {
            List<Variable> candidates = numeric.stream()
                    .filter(found -> Arrays.stream(found.shape()).max().orElse(1) >= shortest)
                    .toList();
            if (candidates.size() == 1
                    && (shortest > 1
                            || variables.size() == 1
                            || candidates.get(0).count() > 1)) {
                return candidates;
            }
        }
        throw file.fault("holds " + list(variables) + "; name the impulse responses with FilterReader.withVariables.");
    }

    private static String list(List<Variable> variables) {
        return variables.stream().limit(MAX_LISTED).map(Variable::describe).collect(Collectors.joining(", "))
                + (variables.size() > MAX_LISTED ? " and more" : "");
    }

    /** Returns for each {@link ArrayAxis} its place in the shape, or -1. Axes of size 1 need not be named. */
    private ToIntFunction<ArrayAxis> axes(Variable variable) {
        int[] shape = variable.shape();
        int[] places = IntStream.range(0, shape.length)
                .filter(place -> shape[place] > 1 || picks.axes().size() == shape.length)
                .toArray();
        if (places.length > 3) {
            throw file.fault("holds " + variable.describe() + "; reduce it to the axes source, mic and tap.");
        }
        if (!picks.axes().isEmpty() && picks.axes().size() != places.length) {
            throw file.fault("holds " + variable.describe() + ", which does not have the axes "
                    + ArrayAxis.format(picks.axes()) + "; name as many as it has.");
        }
        List<ArrayAxis> layout = picks.axes().isEmpty() ? onlyLayout(variable, places) : picks.axes();
        return axis -> layout.contains(axis) ? places[layout.indexOf(axis)] : -1;
    }

    private List<ArrayAxis> onlyLayout(Variable variable, int[] places) {
        if (places.length < 2) {
            return places.length == 0 ? List.of() : List.of(TAP);
        }
        int[] sizes =
                Arrays.stream(places).map(place -> variable.shape()[place]).toArray();
        List<List<ArrayAxis>> fitting = LAYOUTS.get(sizes.length).stream()
                .map(ArrayAxis::parse)
                .filter(layout -> fits(layout, sizes))
                .toList();
        if (fitting.size() == 1) {
            listener.note(file.path() + " holds " + variable.describe() + ", read as "
                    + ArrayAxis.format(fitting.get(0)) + ".");
            return fitting.get(0);
        }
        if (fitting.isEmpty()) {
            throw file.fault("holds " + variable.describe() + ", which fits no order of "
                    + (target.isKnown() ? "the mixture's " + target.channels().size() + " " : "")
                    + "microphones, up to " + Picks.MAX_SOURCES + " sources and taps; check it, or name its axes with"
                    + " FilterReader.withAxes, such as source,mic,tap.");
        }
        throw file.fault("holds " + variable.describe() + ", whose axes could be "
                + fitting.stream().map(ArrayAxis::format).collect(Collectors.joining(" or "))
                + "; say which with FilterReader.withAxes.");
    }

    private boolean fits(List<ArrayAxis> layout, int[] sizes) {
        int microphones = layout.contains(MIC) ? sizes[layout.indexOf(MIC)] : 1;
        int sources = layout.contains(SOURCE) ? sizes[layout.indexOf(SOURCE)] : 1;
        boolean heard =
                target.isKnown() ? target.accepts(microphones) : microphones > 1 && microphones <= MAX_MICROPHONES;
        // A catalogue to pick from may be large, but its responses are longer still.
        int most = picks.positions().isEmpty()
                ? Picks.MAX_SOURCES
                : Math.max(Picks.MAX_SOURCES, sizes[layout.indexOf(TAP)]);
        return heard && sources <= most;
    }

    private int rate(List<Variable> variables) {
        if (picks.arrayRate() > 0) {
            return picks.arrayRate();
        }
        List<Double> stated = variables.stream()
                .filter(found -> found.count() == 1 && RATE_NAMES.contains(lastWord(found.name())))
                .map(found -> found.loader().get().applyAsDouble(0))
                .distinct()
                .toList();
        if (stated.size() == 1 && stated.get(0) >= 1 && stated.get(0) < 1e7) {
            return (int) Math.round(stated.get(0));
        }
        if (!stated.isEmpty() || !target.isKnown()) {
            throw file.fault("does not state one clear sample rate; give it with FilterReader.withArrayRate.");
        }
        listener.warn(file.path() + " does not state its sample rate, so the mixture's " + target.sampleRate()
                + " Hz is assumed; give the true one with FilterReader.withArrayRate.");
        return target.sampleRate();
    }

    private static String lastWord(String name) {
        return name.substring(name.lastIndexOf('.') + 1).replace("_", "").toLowerCase(Locale.ROOT);
    }
}
