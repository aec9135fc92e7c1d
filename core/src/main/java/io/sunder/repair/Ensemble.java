package io.sunder.repair;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Recorder;
import io.sunder.audio.Recording;
import io.sunder.dsp.Clock;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Interpolator;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Several recorders as one recording, each read by its clock. A recorder is silent where it is not running. */
public final class Ensemble implements Recording {
    private final List<Recorder> recorders;
    private final List<Clock> clocks;
    private final List<Interpolator> readers;
    private final int sampleRate;
    private final long frames;
    /** Interpolate a recorder each. */
    private final Workers workers;

    Ensemble(List<Recorder> recorders, List<Clock> clocks, int sampleRate, long frames, Workers workers) {
        this.workers = workers;
        this.recorders = List.copyOf(recorders);
        this.clocks = List.copyOf(clocks);
        this.sampleRate = sampleRate;
        this.frames = frames;
        readers = recorders.stream()
                .map(one -> Interpolator.faithful(one.sound(), sampleRate))
                .toList();
    }

    /**
     * Returns a recording on one clock, for listening; any thread may read it.
     *
     * @throws io.sunder.audio.InputException if one of its recorders shares no sound with the others
     */
    public static Recording inStep(Recording mixture, Listener listener) {
        return mixture.recorders().size() > 1
                ? Synchroniser.align(mixture, null, new Job(Workers.SERIAL, listener))
                : mixture;
    }

    /** Takes the recorders as started together, with true clocks. */
    public static Ensemble asGiven(List<Recorder> recorders, int sampleRate, long frames) {
        return new Ensemble(
                recorders,
                recorders.stream().map(one -> Clock.shifted(one.start())).toList(),
                sampleRate,
                frames,
                Workers.SERIAL);
    }

    @Override
    public int sampleRate() {
        return sampleRate;
    }

    @Override
    public int channelCount() {
        return recorders.stream().mapToInt(one -> one.channels().size()).sum();
    }

    @Override
    public long frames() {
        return frames;
    }

    @Override
    public List<Recorder> recorders() {
        return recorders;
    }

    @Override
    public Audio read(long start, int count) {
        Objects.checkFromIndexSize(start, count, frames);
        float[][] samples = new float[channelCount()][];
        workers.forEach(readers.size(), (r, worker) -> {
            float[][] own = readers.get(r).read(clocks.get(r), start, count);
            for (int c = 0; c < own.length; c++) {
                samples[recorders.get(r).channels().get(c)] = own[c];
            }
        });
        return Audio.of(sampleRate, samples);
    }

    Clock clock(int recorder) {
        return clocks.get(recorder);
    }

    /** Tells whether every recorder's samples pass as they are, from the start that was given. */
    boolean isUntouched() {
        return IntStream.range(0, clocks.size())
                .allMatch(r -> readers.get(r).response(clocks.get(r)).length == 1
                        && clocks.get(r).offset(0) == recorders.get(r).start());
    }

    /** Returns filters with the band limit that their channels got by being interpolated. */
    Filters limit(Filters filters) {
        List<float[]> limits = IntStream.range(0, clocks.size())
                .mapToObj(r -> readers.get(r).response(clocks.get(r)))
                .toList();
        int room = limits.stream().mapToInt(taps -> taps.length / 2).max().orElse(0);
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < filters.sourceCount() && room > 0; n++) {
            float[][] taps = new float[channelCount()][filters.length() + 2 * room];
            for (int r = 0; r < limits.size(); r++) {
                for (int m : recorders.get(r).channels()) {
                    Rows.addAt(
                            taps[m],
                            room - limits.get(r).length / 2,
                            Convolution.full(filters.taps(m, n), limits.get(r)));
                }
            }
            responses.add(Audio.of(sampleRate, taps));
        }
        return room == 0 ? filters : Filters.of(filters.names(), responses).withLead(filters.lead() + room);
    }

    /** Returns when each channel's recorder runs. */
    List<Stretch> running() {
        Stretch[] running = new Stretch[channelCount()];
        for (int r = 0; r < readers.size(); r++) {
            long from = Math.round(clocks.get(r).timeOf(0) * sampleRate);
            long to = Math.round(clocks.get(r).timeOf(readers.get(r).seconds()) * sampleRate);
            for (int channel : recorders.get(r).channels()) {
                running[channel] = new Stretch(from, to).within(new Stretch(0, frames));
            }
        }
        return Arrays.asList(running);
    }
}
