package io.sunder.web;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Gives each name to the track of a new separation in which its voice has turned up. */
final class NameKeeping {
    /** A track must hold this share of a voice to get its name. */
    private static final double LEAST_SHARE = 0.3;

    private static final double WINDOW_SECONDS = 0.25;
    private static final int MOST_WINDOWS = 400;

    /** A stretch of a recording, in frames. */
    private record Window(long start, int length) {
        Audio of(Recording sound) {
            return sound.read(start, length);
        }
    }

    private record Match(String name, String track, double share) {}

    private NameKeeping() {}

    /** Returns {@code told}, which {@code next} was separated by, with the names for its tracks. */
    static Corrections carried(Corrections told, Optional<Preview> last, Preview next) {
        if (told.labels().isPresent()) {
            return told.withNames(Map.of()); // Labels carry the names themselves.
        }
        if (last.filter(earlier -> told.separatesAs(earlier.told())).isPresent()) {
            return told;
        }
        Map<String, List<Solos.Span>> waiting =
                told.asideWith(last.flatMap(Preview::turns).map(turns -> TurnEdits.renamed(turns, told::nameOf)));
        Map<String, Recording> heard = new LinkedHashMap<>();
        for (Preview earlier : last.stream().toList()) {
            for (String track : earlier.sources()) {
                // Other filters bring names of their own.
                if (told.isBlind()
                        || earlier.told().filters().isEmpty()
                        || told.names().containsKey(track)) {
                    heard.put(told.nameOf(track), earlier.sound(track));
                } else {
                    waiting.remove(track);
                }
            }
        }
        for (Map<String, ?> named : List.of(waiting, heard)) {
            named.keySet()
                    .removeIf(name ->
                            name.matches("source-\\d+") || next.sources().contains(name));
        }
        List<Match> matches = new ArrayList<>();
        heard.forEach((name, voice) -> matches.addAll(bySound(name, voice, next)));
        waiting.forEach(
                (name, spans) -> matches.addAll(heard.containsKey(name) ? List.of() : byTurns(name, spans, next)));
        matches.sort(Comparator.comparingDouble(match -> -match.share));
        Map<String, String> names = new TreeMap<>();
        for (Match match : matches) {
            if (match.share >= LEAST_SHARE && !names.containsValue(match.name)) {
                names.putIfAbsent(match.track, match.name);
            }
        }
        waiting.keySet().removeAll(names.values());
        return told.withNames(names, waiting);
    }

    /** Unlike turns, the samples also tell apart voices that sound at once. */
    private static List<Match> bySound(String name, Recording voice, Preview next) {
        List<Window> windows = spread(windows(voice, 0, voice.seconds()));
        double energy = product(voice, voice, windows);
        return next.sources().stream()
                .map(track -> new Match(name, track, product(voice, next.sound(track), windows) / energy))
                .toList();
    }

    private static List<Match> byTurns(String name, List<Solos.Span> spans, Preview next) {
        List<String> tracks = next.sources();
        List<Window> windows = spread(spans.stream()
                .flatMap(span -> windows(next.sound(tracks.get(0)), span.start(), span.end()).stream())
                .toList());
        List<Double> energies = tracks.stream()
                .map(next::sound)
                .map(sound -> product(sound, sound, windows))
                .toList();
        double total = energies.stream().mapToDouble(Double::doubleValue).sum();
        return IntStream.range(0, tracks.size())
                .mapToObj(n -> new Match(name, tracks.get(n), energies.get(n) / total))
                .toList();
    }

    private static List<Window> windows(Recording sound, double from, double to) {
        int length = (int) (WINDOW_SECONDS * sound.sampleRate());
        long end = Math.min(sound.frames(), (long) (to * sound.sampleRate()));
        List<Window> windows = new ArrayList<>();
        for (long start = (long) (from * sound.sampleRate()); start < end; start += length) {
            windows.add(new Window(start, (int) Math.min(length, end - start)));
        }
        return windows;
    }

    private static List<Window> spread(List<Window> all) {
        int count = Math.min(MOST_WINDOWS, all.size());
        return IntStream.range(0, count)
                .mapToObj(n -> all.get((int) ((long) n * all.size() / count)))
                .toList();
    }

    private static double product(Recording one, Recording other, List<Window> windows) {
        double sum = 0;
        for (Window window : windows) {
            Audio ours = window.of(one), theirs = window.of(other);
            for (int c = 0; c < ours.channelCount(); c++) {
                float[] a = ours.channel(c), b = theirs.channel(c);
                for (int i = 0; i < a.length; i++) {
                    sum += (double) a[i] * b[i];
                }
            }
        }
        return sum;
    }
}
