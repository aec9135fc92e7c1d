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
record PageState(Take take, @Nullable Preview preview, Corrections corrections, List<String> keys) {
    Map<String, @Nullable Object> fields(List<String> cueWarnings, Workspace workspace) {
        Recording mixture = take.mixture().recording();
        Set<String> warnings = new LinkedHashSet<>(take.warnings());
        warnings.addAll(cueWarnings);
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
                "outdated", preview != null && !corrections.separatesAs(preview.told()),
                "warnings", warnings.stream().map(workspace::inUsersTerms).toList());
    }

    private List<Object> lanes() {
        Optional<Solos> turns = corrections.turns(
                preview == null ? Optional.empty() : preview.outcome().turns());
        List<String> unheard = new ArrayList<>(turns.map(Solos::names).orElse(List.of()));
        List<Object> lanes =
                new ArrayList<>(List.of(Json.object("key", keys.get(0), "name", "Mixture", "kind", "mixture")));
        for (Track track : preview == null ? List.<Track>of() : preview.tracks()) {
            String name = corrections.nameOf(track.name());
            Map<String, @Nullable Object> lane = lane(name, track.kind(), turns);
            lane.put("key", keys.get(lanes.size()));
            if (track.kind() == Track.Kind.RESIDUAL) {
                lane.put("detail", "Noise, and what is left");
            } else if (!unheard.remove(name) && corrections.labels().isPresent()) {
                lane.put("detail", "No turns; will be dropped");
            }
            lanes.add(lane);
        }
        for (String name : unheard) {
            Map<String, @Nullable Object> lane = lane(name, Track.Kind.SOURCE, turns);
            lane.putAll(Json.object("empty", true, "detail", "Not separated yet"));
            lanes.add(lane);
        }
        return lanes;
    }

    private static Map<String, @Nullable Object> lane(String name, Track.Kind kind, Optional<Solos> turns) {
        return Json.object(
                "name",
                name,
                "kind",
                kind.name().toLowerCase(Locale.ROOT),
                "turns",
                turns.map(all -> TurnTimes.of(all, name)).orElse(List.of()));
    }
}
