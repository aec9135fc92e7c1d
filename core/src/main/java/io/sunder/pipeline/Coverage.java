package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import io.sunder.repair.Stretch;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Separates a block in which some recorder starts or stops. Each set of channels that run together gets a turn, over all
 * the time that they share, and a larger set's tracks take the place of a smaller one's.
 *
 * @param running when each channel holds sound
 */
record Coverage(BlockSeparator separator, List<Stretch> running) implements BlockSeparator {
    private static final double FADE_SECONDS = 0.005;

    @Override
    public Map<Track, Audio> separate(Block block, Job job) {
        Stretch whole =
                new Stretch(block.start(), block.start() + block.samples().length());
        if (Stretch.common(running).within(whole).equals(whole)) {
            return separator.separate(block, job);
        }
        List<List<Integer>> sets = running.stream()
                .map(one -> one.within(whole))
                .flatMapToLong(one -> LongStream.of(whole.from(), one.from(), one.to()))
                .filter(sample -> sample < whole.to())
                .mapToObj(this::runningAt)
                .filter(set -> !set.isEmpty())
                .distinct()
                .sorted(Comparator.comparingInt(List::size))
                .toList();
        Map<Track, Audio> tracks = Map.of();
        for (int i = 0; i < sets.size(); i++) {
            Stretch shared =
                    Stretch.common(sets.get(i).stream().map(running::get).toList());
            Job turn = job.stage((double) i / sets.size(), (i + 1.0) / sets.size());
            Map<Track, Audio> better = separator.separate(block.only(sets.get(i), shared), turn);
            for (Map.Entry<Track, Audio> earlier : tracks.entrySet()) {
                keepOutside(
                        shared.later(-block.start()),
                        earlier.getValue(),
                        better.getOrDefault(earlier.getKey(), earlier.getValue()));
            }
            tracks = better;
        }
        return sets.isEmpty() ? separator.separate(block, job) : silencedWhereAbsent(block, tracks);
    }

    /** A model knows what a microphone would have heard, but images are what it did hear. */
    private Map<Track, Audio> silencedWhereAbsent(Block block, Map<Track, Audio> tracks) {
        for (Audio track : tracks.values()) {
            for (int c = 0; track.channelCount() == running.size() && c < running.size(); c++) {
                running.get(c).isolate(track.channel(c), block.start());
            }
        }
        return tracks;
    }

    private List<Integer> runningAt(long sample) {
        return IntStream.range(0, running.size())
                .filter(c -> running.get(c).from() <= sample
                        && sample < running.get(c).to())
                .boxed()
                .toList();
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
