package io.sunder.report;

import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.exec.Workers;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.SampleFormat;
import io.sunder.io.WavWriter;
import io.sunder.json.Json;
import io.sunder.output.OutputFolder;
import io.sunder.repair.Ensemble;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the report's timeline shows of the mixture and of each track, and what the browser plays. That is the track
 * itself where it can be, and otherwise a 16-bit stereo copy at a level that can be heard.
 */
final class ReportLanes implements AutoCloseable {
    static final String COPIES = "report-audio";
    static final String MIXTURE_COPY = COPIES + "/mixture.wav";

    /** Beyond this a WAV file may be RF64, which browsers do not play. */
    private static final long MAX_PLAYABLE_BYTES = 0xF000_0000L;

    private static final int PIECE_FRAMES = 1 << 16;
    private static final int COLUMNS = 1000;

    private record Drawn(Recording sound, Picture picture, Waveform waveform) {}

    private final RunResult result;
    private final OutputFolder folder;
    private final List<AudioFile> files = new ArrayList<>();

    ReportLanes(RunResult result, OutputFolder folder) {
        this.result = result;
        this.folder = folder;
    }

    /** Returns the lanes as the timeline's script takes them. */
    List<Object> lanes() throws IOException {
        for (String file : result.tracks().values()) {
            files.add(AudioFiles.open(folder.staging().resolve(file)));
        }
        Recording inStep =
                result.call().settings().getOrDefault("keep-timing", "").equals("true")
                        ? result.mixture()
                        : Ensemble.inStep(result.mixture(), Listener.NONE);
        Drawn[] drawn = new Drawn[1 + files.size()];
        try (Workers workers = Workers.of(Math.min(result.call().threads(), drawn.length))) {
            workers.forEach(drawn.length, (n, worker) -> {
                Recording sound = n == 0 ? inStep : files.get(n - 1);
                Stereo heard = new Stereo(sound, 1);
                drawn[n] =
                        new Drawn(sound, new Picture(heard, 0, sound.frames(), COLUMNS), Waveform.of(heard, COLUMNS));
            });
        }
        float mixturePeak = drawn[0].waveform.peak();
        Map<String, @Nullable Object> mixture =
                lane("Mixture", "mixture", drawn[0], drawn[0].picture.loudest(), mixturePeak);
        mixture.put("sound", copy(new Stereo(inStep, Stereo.gainFor(mixturePeak)), MIXTURE_COPY));
        List<Object> lanes = new ArrayList<>(List.of(mixture));
        // The tracks share one scale and one gain, so that a faint track looks and sounds faint.
        double top = 0;
        float peak = 0;
        for (int n = 1; n < drawn.length; n++) {
            top = Math.max(top, drawn[n].picture.loudest());
            peak = Math.max(peak, drawn[n].waveform.peak());
        }
        for (Map.Entry<Track, String> track : result.tracks().entrySet()) {
            int n = lanes.size();
            String name = track.getKey().name();
            Map<String, @Nullable Object> lane =
                    lane(name, track.getKey().kind().name().toLowerCase(Locale.ROOT), drawn[n], top, peak);
            lane.put("sound", playable(drawn[n].sound, track.getValue(), n, Stereo.gainFor(peak)));
            lane.put("file", Html.link(Path.of(track.getValue())));
            result.scores().line(name).ifPresent(line -> lane.put("detail", Report.figure(line.sdr()) + " dB SDR"));
            result.turns().ifPresent(turns -> lane.put("turns", TurnTimes.of(turns, name)));
            lanes.add(lane);
        }
        return lanes;
    }

    private static Map<String, @Nullable Object> lane(String name, String kind, Drawn drawn, double top, float peak)
            throws IOException {
        Map<String, @Nullable Object> lane = Json.object("name", name, "kind", kind);
        lane.put("spectrogram", Base64.getEncoder().encodeToString(drawn.picture.png(top)));
        lane.put("waveform", Base64.getEncoder().encodeToString(drawn.waveform.bytes(peak)));
        return lane;
    }

    private String playable(Recording track, String file, int number, float gain) throws IOException {
        boolean asItIs = gain == 1
                && track.channelCount() <= 2
                && Files.size(folder.staging().resolve(file)) < MAX_PLAYABLE_BYTES;
        return asItIs ? Html.link(Path.of(file)) : copy(new Stereo(track, gain), COPIES + "/track-" + number + ".wav");
    }

    private String copy(Recording sound, String name) throws IOException {
        try (WavWriter writer =
                WavWriter.create(folder.file(name), sound.sampleRate(), sound.channelCount(), SampleFormat.PCM_16)) {
            for (long start = 0; start < sound.frames(); start += PIECE_FRAMES) {
                writer.append(sound.read(start, (int) Math.min(PIECE_FRAMES, sound.frames() - start)));
            }
            writer.finish();
        }
        return name;
    }

    @Override
    public void close() {
        files.forEach(AudioFile::close);
    }
}
