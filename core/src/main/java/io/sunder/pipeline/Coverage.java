package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.repair.Repaired;
import io.sunder.repair.Stretch;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Separates a block in which some recorder starts or stops. Each set of channels that run together gets a turn, over all
 * the time that they share, and a larger set's tracks take the place of a smaller one's.
 */
record Coverage(BlockSeparator separator, Repaired mixture) implements BlockSeparator {
    private static final double FADE_SECONDS = 0.005;
    /** A set that is alone for less is not worth a turn: that moment goes to the residual. */
    private static final double LEAST_SECONDS = 0.01;

    @Override
    public Map<Track, Audio> separate(Block block, Job job) {
        Stretch whole =
                new Stretch(block.start(), block.start() + block.samples().length());
        // Lengths are compared, since linking a record's equals would slow every start.
        List<List<Integer>> sets =
                mixture.trusted(mixture.running()).within(whole).length() == whole.length() ? List.of() : sets(whole);
        if (sets.isEmpty()) {
            return separator.separate(block, job);
        }
        Map<Track, Audio> tracks = Map.of();
        for (int i = 0; i < sets.size(); i++) {
            Stretch shared = mixture.trusted(
                    sets.get(i).stream().map(mixture.running()::get).toList());
            Map<Track, Audio> better = turn(
                    block,
                    block.only(sets.get(i), shared),
                    job.stage((double) i / sets.size(), (i + 1.0) / sets.size()));
            tracks.forEach((track, earlier) ->
                    keepOutside(shared.later(-block.start()), earlier, better.getOrDefault(track, earlier)));
            tracks = better;
        }
        return tracks;
    }

    /** Returns the sets of channels that run together within a stretch, the smallest first. */
    private List<List<Integer>> sets(Stretch whole) {
        List<Stretch> running = mixture.running();
        long[] changes = running.stream()
                .map(one -> one.within(whole))
                .flatMapToLong(one -> LongStream.of(whole.from(), one.from(), one.to(), whole.to()))
                .distinct()
                .sorted()
                .toArray();
        return IntStream.range(1, changes.length)
                .filter(k -> changes[k] - changes[k - 1] > LEAST_SECONDS * mixture.sampleRate())
                .mapToObj(k -> IntStream.range(0, running.size())
                        .filter(c -> running.get(c).from() < changes[k]
                                && changes[k] <= running.get(c).to())
                        .boxed()
                        .toList())
                .filter(set -> !set.isEmpty())
                .distinct()
                .sorted(Comparator.comparingInt(List::size))
                .toList();
    }

    /** Separates a part of a block into tracks that add up to all of it, and are silent where a microphone was off. */
    private Map<Track, Audio> turn(Block block, Block part, Job job) {
        Map<Track, Audio> tracks = separator.separate(part, job);
        Audio hidden = block.less(new float[][][] {part.samples().channels()});
        tracks.forEach((track, sound) -> {
            for (int c = 0; sound.channelCount() == hidden.channelCount() && c < hidden.channelCount(); c++) {
                Rows.addScaled(sound.channel(c), track.kind() == Track.Kind.RESIDUAL ? 1 : 0, hidden.channel(c));
                mixture.running().get(c).isolate(sound.channel(c), block.start());
            }
        });
        return tracks;
    }

    /** Puts the earlier track into the better one outside a stretch, and fades between them just inside. */
    private static void keepOutside(Stretch stretch, Audio earlier, Audio better) {
        double fade = FADE_SECONDS * better.sampleRate();
        long from = stretch.from() <= 0 ? Integer.MIN_VALUE : stretch.from();
        long to = stretch.to() >= better.length() ? Integer.MAX_VALUE : stretch.to();
        for (int c = 0; c < better.channelCount(); c++) {
            float[] old = earlier.channel(c), kept = better.channel(c);
            for (int i = 0; i < kept.length; i++) {
                double inside = Math.min(i - from, to - 1 - i) / fade;
                kept[i] = inside >= 1 ? kept[i] : (float) (old[i] + Math.max(0, inside) * (kept[i] - old[i]));
            }
        }
    }
}
