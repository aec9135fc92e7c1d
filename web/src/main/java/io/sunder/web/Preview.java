package io.sunder.web;

import io.sunder.audio.Cue;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.io.AudioFiles;
import io.sunder.io.LabelFiles;
import io.sunder.run.Inputs;
import io.sunder.run.Outcome;
import io.sunder.run.SeparationJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The tracks on the page, which lie in the workspace until they are saved.
 *
 * @param told what they were separated by
 * @param tracks as the page shows them, each with one of the {@code lanes}
 */
record Preview(Path folder, Corrections told, Inputs inputs, Outcome outcome, List<Track> tracks, List<Lane> lanes) {
    /** Separates into {@code folder}, under the tracks' own names. */
    static Preview separate(Take take, Corrections corrections, Path folder, int threads, Activity activity)
            throws IOException {
        Corrections told = corrections.withNames(Map.of());
        Inputs inputs = take.inputs();
        if (!told.filters().isEmpty()) {
            inputs = inputs.withFilters(GivenFile.paths(told.filters()));
        } else if (told.labels().isPresent()) {
            // Through a file, so that the times are rounded as they are for the command.
            inputs = inputs.withLabels(Files.writeString(
                    folder.resolve(SaveOrder.LABELS),
                    LabelFiles.toAudacity(told.labels().get())));
        } else if (told.count() > 0) {
            inputs = inputs.withCue(Cue.ofSources(told.count()));
        }
        Outcome outcome = SeparationJob.of(inputs, SaveOrder.preview(folder).recipe(told))
                .withThreads(threads)
                .withListener(activity)
                .run(folder);
        // A label file is in order of time, but the lanes are to keep their places and colours.
        List<String> places = told.labels().map(Solos::names).orElse(List.of());
        List<Track> tracks = new ArrayList<>(outcome.tracks().keySet());
        tracks.sort(Comparator.comparingInt(
                track -> places.contains(track.name()) ? places.indexOf(track.name()) : places.size()));
        activity.begin("Opening the tracks");
        List<Lane> lanes = new ArrayList<>();
        try {
            for (Track track : tracks) {
                Path file = Objects.requireNonNull(outcome.tracks().get(track));
                lanes.add(Lane.ofTrack(AudioFiles.open(file), take.mixture()));
            }
        } catch (RuntimeException e) {
            lanes.forEach(Lane::close);
            throw e;
        }
        return new Preview(folder, told, inputs, outcome, tracks, lanes);
    }

    /** Returns the sources' own names, in the order of their lanes. */
    List<String> sources() {
        return tracks.stream()
                .filter(track -> track.kind() == Track.Kind.SOURCE)
                .map(Track::name)
                .toList();
    }

    Recording sound(String source) {
        return lanes.get(tracks.indexOf(new Track(source, Track.Kind.SOURCE))).recording();
    }

    /** Returns the turns that a save would write, under the tracks' own names and in the order of their lanes. */
    Optional<Solos> turns() {
        return outcome.turns().flatMap(turns -> TurnEdits.only(turns, sources()));
    }

    /** Returns what these tracks were separated by, with the renamings that give each the name that it has on the page. */
    Corrections asShown(Corrections now, SaveOrder.Kind kind) {
        List<String> own = sources();
        List<String> inOrder = new ArrayList<>(own);
        if (kind == SaveOrder.Kind.MONO && told.isBlind()) {
            // Mono tracks are numbered by their microphones.
            inOrder.sort(Comparator.comparing(
                    name -> outcome.findings().microphones().get(own.indexOf(name))));
        }
        Map<String, String> names = new TreeMap<>();
        for (int n = 0; n < own.size(); n++) {
            if (!own.get(n).equals(now.nameOf(inOrder.get(n)))) {
                names.put(own.get(n), now.nameOf(inOrder.get(n)));
            }
        }
        return told.withNames(names);
    }

    /** Saves these tracks, or another kind of them, {@linkplain #asShown as shown}. */
    Outcome save(SaveOrder order, Corrections shown, boolean force, int threads, Activity activity) throws IOException {
        return SeparationJob.of(inputs, order.recipe(shown))
                .withForce(force)
                .withThreads(threads)
                .withListener(activity)
                .run(order.folder(), outcome);
    }
}
