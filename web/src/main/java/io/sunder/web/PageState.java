package io.sunder.web;

import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.json.Json;
import io.sunder.report.TurnTimes;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A recording and its tracks as the page's script takes them.
 *
 * @param keys by which the page asks for the mixture's sound and pictures, and then for each track's
 */
record PageState(
        Take take, @Nullable Preview preview, Corrections corrections, Optional<Solos> turns, List<String> keys) {
    Map<String, @Nullable Object> fields(List<String> cueWarnings, Workspace workspace) {
        Recording mixture = take.mixture().recording();
        Set<String> warnings = new LinkedHashSet<>(take.warnings());
        warnings.addAll(cueWarnings);
        boolean separable = !take.isMono() || !corrections.filters().isEmpty();
        if (!separable) {
            warnings.add(
                    take.files().get(0).name() + " is mono, and one microphone is not enough; drop the files of the"
                            + " other microphones too, or open a recording of two or more channels.");
        }
        if (preview != null) {
            warnings.addAll(preview.outcome().journal().warnings());
        }
        return Json.object(
                "recording",
                        Json.object(
                                "files",
                                        take.files().stream()
                                                .map(GivenFile::name)
                                                .toList(),
                                "known",
                                        take.files().stream()
                                                .map(GivenFile::known)
                                                .toList(),
                                "stem", take.stem(),
                                "frames", mixture.frames(),
                                "rate", mixture.sampleRate(),
                                "channels", mixture.channelCount(),
                                "folder", take.usualFolder()),
                "lanes", lanes(),
                "count", corrections.count(),
                "labelled",
                        corrections.labels().map(solos -> solos.names().size()).orElse(0),
                "filters", corrections.filters().stream().map(GivenFile::name).toList(),
                "separated", preview != null,
                "separable", separable,
                "warnings",
                        warnings.stream()
                                .map(workspace::inUsersTerms)
                                .map(PageWords::in)
                                .toList());
    }

    private List<Object> lanes() {
        List<String> unheard = new ArrayList<>(turns.map(Solos::names).orElse(List.of()));
        List<Object> lanes =
                new ArrayList<>(List.of(Json.object("key", keys.get(0), "name", "Mixture", "kind", "mixture")));
        for (Track track : preview == null ? List.<Track>of() : preview.tracks()) {
            String name = corrections.nameOf(track.name());
            Map<String, @Nullable Object> lane = lane(name, track.kind());
            lane.put("key", keys.get(lanes.size()));
            if (track.kind() == Track.Kind.RESIDUAL) {
                lane.put("detail", "Noise, and what is left");
            } else if (!unheard.remove(name)) {
                boolean edited =
                        preview != null && corrections.labels().isPresent() && !corrections.separatesAs(preview.told());
                lane.put("detail", edited ? "No turns; will be dropped" : "No turns were found");
            }
            lanes.add(lane);
        }
        for (String name : unheard) {
            Map<String, @Nullable Object> lane = lane(name, Track.Kind.SOURCE);
            lane.putAll(Json.object("empty", true, "detail", "Not separated yet"));
            lanes.add(lane);
        }
        return lanes;
    }

    private Map<String, @Nullable Object> lane(String name, Track.Kind kind) {
        return Json.object(
                "name",
                name,
                "kind",
                kind.name().toLowerCase(Locale.ROOT),
                "turns",
                turns.map(all -> TurnTimes.of(all, name)).orElse(List.of()));
    }
}
