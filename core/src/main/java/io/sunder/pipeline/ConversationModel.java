package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.diarise.Survey;
import io.sunder.diarise.Timeline;
import io.sunder.estimator.Conversation;
import io.sunder.estimator.FirstSeat;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.Settings;
import io.sunder.method.auto.Auto;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;

/** Sources as the talkers of a {@link Conversation}. It gives images and a residual, and keeps the turns that it used. */
final class ConversationModel implements SourceModel {
    /** A turn that a block's edge cuts is still recognised from this many seconds. */
    private static final double OVERLAP_SECONDS = 3;

    private final Recording mixture;
    private final Conversation conversation;
    private final List<FirstSeat> seats;
    private final List<String> names;
    private final Settings settings;
    private final Queue<List<Timeline>> turns = new ConcurrentLinkedQueue<>();

    /** Takes the talkers in the order of their names. Any more go to the residual. */
    ConversationModel(Survey survey, List<FirstSeat> seats, List<String> names, Settings settings) {
        this.settings = settings;
        mixture = survey.recording();
        conversation = new Conversation(
                survey,
                seats.stream().map(FirstSeat::talker).toList(),
                settings.get(Settings.EFFORT, Settings.Effort.NORMAL));
        this.seats = seats.subList(0, names.size());
        this.names = names;
    }

    @Override
    public Blocks blocks(long frames) {
        return Blocks.even(frames, conversation.blockLength(), (int) (OVERLAP_SECONDS * mixture.sampleRate()));
    }

    @Override
    public long bytes(int length) {
        return conversation.bytes(length);
    }

    @Override
    public BlockSeparator separator(int length, Workers workers) {
        return this::separate;
    }

    private Map<Track, Audio> separate(Block block, Job job) {
        int[] live = Screening.of(block, null, job.listener()).microphones().stream()
                .mapToInt(m -> m)
                .toArray();
        float[][] samples = block.samples().read(0, block.samples().length()).channels();
        Auto.removeHum(samples, mixture.sampleRate(), settings, job.listener());
        Conversation.Images images = conversation.separate(samples, block.start(), live, job);
        double rate = mixture.sampleRate();
        long end = block.start() + block.samples().length();
        // The neighbours take over where Blocks has faded half way.
        double from = block.start() == 0 ? 0 : block.start() / rate + OVERLAP_SECONDS * 0.37;
        double to = end / rate - (end >= mixture.frames() ? 0 : OVERLAP_SECONDS * 0.62);
        turns.add(images.turns().stream().map(own -> own.within(from, to)).toList());
        Map<Track, Audio> tracks = new LinkedHashMap<>();
        for (int n = 0; n < names.size(); n++) {
            tracks.put(Track.source(names.get(n)), Audio.of(mixture.sampleRate(), images.samples()[n]));
        }
        tracks.put(Track.RESIDUAL, block.less(Arrays.copyOf(images.samples(), names.size())));
        return tracks;
    }

    @Override
    public Optional<List<Timeline>> turns() {
        return Optional.of(IntStream.range(0, names.size())
                .mapToObj(n ->
                        Timeline.union(turns.stream().map(block -> block.get(n)).toList()))
                .toList());
    }

    @Override
    public Optional<Filters> filters() {
        return Optional.empty();
    }

    @Override
    public Filters channelGains() {
        return Filters.of(names, seats.stream().map(this::gains).toList());
    }

    private Audio gains(FirstSeat seat) {
        return Audio.of(
                mixture.sampleRate(),
                Arrays.stream(seat.energies())
                        .mapToObj(energy ->
                                new float[] {seat.energy() > 0 ? (float) Math.sqrt(energy / seat.energy()) : 1})
                        .toArray(float[][]::new));
    }
}
