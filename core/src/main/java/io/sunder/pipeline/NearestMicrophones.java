package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.diarise.Timeline;
import io.sunder.dsp.Energy;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Keeps of each image the one microphone that hears its source best, and may number the sources by it. */
final class NearestMicrophones {
    /** A microphone must be this share as loud as the source's loudest, however little else it hears. */
    private static final double LEAST = 0.1;

    private final List<String> names;
    private final int[] microphones;
    /** The sources in the order of their tracks. */
    private final int[] order;

    /** Takes {@link SourceModel#channelGains}, and whether the sources' names are mere numbers. */
    NearestMicrophones(Filters gains, boolean renumber) {
        names = gains.names();
        microphones = of(gains);
        order = IntStream.range(0, names.size())
                .boxed()
                .sorted(Comparator.comparingInt(n -> renumber ? microphones[n] : 0))
                .mapToInt(n -> n)
                .toArray();
    }

    /** Returns for each source the microphone at which it most outweighs the others, which no preamplifier's gain changes. */
    static int[] of(Filters gains) {
        double[][] shares = new double[gains.sourceCount()][gains.microphoneCount()];
        double[] totals = new double[gains.microphoneCount()];
        for (int n = 0; n < shares.length; n++) {
            for (int m = 0; m < totals.length; m++) {
                shares[n][m] = Energy.of(gains.taps(m, n)) / Energy.of(gains.response(n));
                totals[m] += shares[n][m];
            }
        }
        int[] best = new int[shares.length];
        for (int n = 0; n < best.length; n++) {
            double[] own = shares[n];
            double loudest = IntStream.range(0, own.length)
                    .mapToDouble(m -> own[m])
                    .max()
                    .orElseThrow();
            best[n] = IntStream.range(0, own.length)
                    .filter(m -> own[m] >= LEAST * loudest)
                    .boxed()
                    .max(Comparator.<Integer>comparingDouble(m -> own[m] / totals[m])
                            .thenComparingDouble(m -> own[m]))
                    .orElseThrow();
        }
        return best;
    }

    /** Returns the source that a track is, or is a layer of; 0 for the residual. */
    static int sourceOf(Track track, List<String> names) {
        String name = track.name();
        return Math.max(
                0, names.indexOf(track.kind() == Track.Kind.LAYER ? name.substring(0, name.lastIndexOf('-')) : name));
    }

    /** Returns the pieces under their new names and in their new order. */
    Map<Track, Audio> renumbered(Map<Track, Audio> pieces) {
        Map<Track, Audio> out = new LinkedHashMap<>();
        for (Track.Kind kind : Track.Kind.values()) {
            for (int place = 0; place < order.length; place++) {
                String old = names.get(order[place]), name = names.get(place);
                pieces.forEach((track, piece) -> {
                    if (track.kind() == kind && kind == Track.Kind.RESIDUAL) {
                        out.put(track, piece);
                    } else if (track.kind() == kind
                            && names.get(sourceOf(track, names)).equals(old)) {
                        out.put(new Track(name + track.name().substring(old.length()), kind), piece);
                    }
                });
            }
        }
        return out;
    }

    /** Returns each source's microphone, in the order of the tracks. */
    List<Integer> inOrder() {
        return IntStream.of(order).mapToObj(n -> microphones[n]).toList();
    }

    Optional<Solos> renumbered(List<Timeline> turns) {
        Solos.Builder labels = Solos.builder();
        for (int place = 0; place < order.length; place++) {
            String name = names.get(place);
            turns.get(order[place]).spans().forEach(span -> labels.add(name, span.start(), span.end()));
        }
        return turns.stream().anyMatch(own -> own.seconds() > 0) ? Optional.of(labels.build()) : Optional.empty();
    }

    Filters renumbered(Filters filters) {
        return Filters.of(names, IntStream.of(order).mapToObj(filters::response).toList())
                .withLead(filters.lead());
    }

    /** Returns {@link #renumbered} pieces with one channel of each image. The residual keeps all of its own. */
    Map<Track, Audio> mono(Map<Track, Audio> pieces) {
        Map<Track, Audio> out = new LinkedHashMap<>(pieces);
        out.replaceAll((track, piece) -> track.kind() == Track.Kind.RESIDUAL || piece.channelCount() == 1
                ? piece
                : Audio.of(piece.sampleRate(), piece.channel(microphones[order[sourceOf(track, names)]])));
        return out;
    }
}
