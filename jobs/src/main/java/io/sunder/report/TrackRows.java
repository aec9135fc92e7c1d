package io.sunder.report;

import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.exec.Workers;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.SampleFormat;
import io.sunder.io.WavWriter;
import io.sunder.output.OutputFolder;
import io.sunder.output.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The report's rows: the mixture and each track, with a spectrogram and something for the browser to play. That is the
 * track itself where it can be, and otherwise a 16-bit copy of its first two channels at a level that can be heard.
 */
final class TrackRows implements AutoCloseable {
    static final String COPIES = "report-audio";
    static final String MIXTURE_COPY = COPIES + "/mixture.wav";

    /** Browsers clip above full scale and cannot amplify. */
    private static final float QUIETEST_PEAK = 0.02f;

    private static final float COPY_PEAK = 0.9f;
    /** Beyond this a WAV file may be RF64, which browsers do not play. */
    private static final long MAX_PLAYABLE_BYTES = 0xF000_0000L;

    private static final int PIECE_FRAMES = 1 << 16;

    private final RunResult result;
    private final OutputFolder folder;
    private final List<AudioFile> files = new ArrayList<>();
    private final Plot plot;

    TrackRows(RunResult result, OutputFolder folder) {
        this.result = result;
        this.folder = folder;
        Recording mixture = result.mixture();
        plot = new Plot(PlotAxis.time(mixture.seconds()), PlotAxis.frequency(mixture.sampleRate() / 2.0));
    }

    String rows() throws IOException {
        List<Recording> sounds = new ArrayList<>(List.of(result.mixture()));
        for (String file : result.tracks().values()) {
            files.add(AudioFiles.open(folder.staging().resolve(file)));
        }
        sounds.addAll(files);
        Picture[] pictures = new Picture[sounds.size()];
        try (Workers workers = Workers.of(Math.min(result.call().threads(), pictures.length))) {
            workers.forEach(pictures.length, (n, worker) -> pictures[n] = new Picture(stereo(sounds.get(n), 1)));
        }
        // The tracks share one colour scale and one gain, so that a faint track looks and sounds faint.
        double top = 0;
        float peak = 0;
        for (Picture picture : Arrays.asList(pictures).subList(1, pictures.length)) {
            top = Math.max(top, picture.loudest());
            peak = Math.max(peak, picture.peakSample());
        }
        copy(stereo(sounds.get(0), gainFor(pictures[0].peakSample())), MIXTURE_COPY);
        StringBuilder html =
                new StringBuilder(row(0, "Mixture", "", Path.of(MIXTURE_COPY), pictures[0].png(pictures[0].loudest())));
        int n = 1;
        for (Map.Entry<Track, String> track : result.tracks().entrySet()) {
            String played = playable(sounds.get(n), track.getValue(), n, gainFor(peak));
            html.append(row(n, track.getKey().name(), details(track), Path.of(played), pictures[n].png(top)));
            n++;
        }
        return html.toString();
    }

    private static float gainFor(float peak) {
        return peak > 1 || (peak > Float.MIN_NORMAL && peak < QUIETEST_PEAK) ? COPY_PEAK / peak : 1;
    }

    private static Recording stereo(Recording sound, float gain) {
        return new View(sound, Math.min(2, sound.channelCount()), gain);
    }

    private String playable(Recording track, String file, int number, float gain) throws IOException {
        if (gain == 1
                && track.channelCount() <= 2
                && Files.size(folder.staging().resolve(file)) < MAX_PLAYABLE_BYTES) {
            return file;
        }
        String copy = COPIES + "/track-" + number + ".wav";
        copy(stereo(track, gain), copy);
        return copy;
    }

    private void copy(Recording sound, String name) throws IOException {
        try (WavWriter writer =
                WavWriter.create(folder.file(name), sound.sampleRate(), sound.channelCount(), SampleFormat.PCM_16)) {
            for (long start = 0; start < sound.frames(); start += PIECE_FRAMES) {
                writer.append(sound.read(start, (int) Math.min(PIECE_FRAMES, sound.frames() - start)));
            }
            writer.finish();
        }
    }

    private String details(Map.Entry<Track, String> track) {
        String link =
                "<a href=\"" + Html.link(Path.of(track.getValue())) + "\">" + Html.text(track.getValue()) + "</a>";
        for (TrackScores.Line line : result.scores().lines()) {
            if (line.track().equals(track.getKey().name())) {
                return Html.format("<span class=\"badge\">%s dB SDR</span>%s", Report.figure(line.sdr()), link);
            }
        }
        return link;
    }

    private String row(int number, String name, String details, Path played, byte[] png) {
        return Html.format(
                """
                <div class="track%s">
                <div class="head"><div class="details"><h3>%s<bdi>%s</bdi></h3>%s</div>
                <button class="solo" aria-pressed="false" aria-label="Solo %3$s">Solo</button>
                <button class="mute" aria-pressed="%b" aria-label="Mute %3$s">Mute</button></div>
                %s
                <audio preload="metadata" src="%s"></audio>
                </div>
                """,
                number == 0 ? " mixture" : "",
                number < 10 ? "<kbd aria-hidden=\"true\">" + number + "</kbd>" : "",
                Html.text(name),
                details,
                number == 0,
                plot.picture(png, "Spectrogram of " + name),
                Html.link(played));
    }

    @Override
    public void close() {
        files.forEach(AudioFile::close);
    }
}
