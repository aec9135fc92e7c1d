package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.conversation.Conversation;
import io.sunder.exec.Workers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Sources as the talkers of a {@link Conversation}. It gives images and a residual. */
record ConversationModel(Conversation conversation, List<String> names, int rate) implements SourceModel {
    /** A turn that a block's edge cuts is still recognised from this many seconds. */
    private static final double OVERLAP_SECONDS = 3;

    @Override
    public Blocks blocks(long frames) {
        return Blocks.even(frames, conversation.blockLength(), (int) (OVERLAP_SECONDS * rate));
    }

    @Override
    public long bytes(int length) {
        return conversation.bytes(length);
    }

    @Override
    public BlockSeparator separator(int length, Workers workers) {
        return (block, job) -> {
            float[][][] images = conversation.images(
                    block.samples().channels(),
                    block.start(),
                    block.present().stream().mapToInt(m -> m).toArray(),
                    job);
            Map<Track, Audio> tracks = new LinkedHashMap<>();
            for (int n = 0; n < images.length; n++) {
                tracks.put(Track.source(names.get(n)), Audio.of(rate, images[n]));
            }
            tracks.put(Track.RESIDUAL, block.less(images));
            return tracks;
        };
    }

    @Override
    public Optional<Filters> filters() {
        return Optional.empty();
    }

    @Override
    public Filters balance() {
        return Filters.of(
                names, IntStream.range(0, names.size()).mapToObj(this::gains).toList());
    }

    private Audio gains(int talker) {
        double[] energies = conversation.energies(talker);
        double sum = Arrays.stream(energies).sum();
        return Audio.of(
                rate,
                Arrays.stream(energies)
                        .mapToObj(energy -> new float[] {sum > 0 ? (float) Math.sqrt(energy / sum) : 1})
                        .toArray(float[][]::new));
    }
}
