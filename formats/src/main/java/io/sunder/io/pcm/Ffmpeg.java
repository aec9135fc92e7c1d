package io.sunder.io.pcm;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import io.sunder.io.file.TemporaryFiles;
import io.sunder.io.pcm.FfmpegLog.Sound;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/**
 * Has ffmpeg decode a file into temporary float WAV: the first audio stream that it can or, where a camera keeps a mono stream for
 * each microphone, all of those. Samples keep the places that their timestamps give them.
 */
public final class Ffmpeg {
    private static final int LOG_BYTES = 1 << 20;

    /** Timestamps wander by a few milliseconds, and a lost packet lasts 20 or more. */
    private static final String FILL_GAPS = "aresample=async=1:min_hard_comp=0.015";

    /** Containers in which ffmpeg takes time zero from only the streams that it is asked for. */
    private static final Set<String> BROADCAST = Set.of("mpegts", "mpeg", "ogg");

    /** Those that stamp each packet even without a picture. */
    private static final Set<String> STAMPED = Set.of("matroska", "mov", "mpegts", "flv", "mxf", "nut");

    /** Those that only name other files. */
    private static final Set<String> PLAYLISTS = Set.of("hls", "dash", "concat");

    private final String command;

    public Ffmpeg(String command) {
        this.command = command;
    }

    /** Decodes {@code file}, which stays the caller's to close. {@code kind} completes "the file is ...". */
    public Decoder open(InputFile file, String kind, Listener listener) {
        return file.lend(readable -> {
            try (Session session = new Session(file, readable, kind)) {
                return session.decode(listener);
            } catch (IOException e) {
                throw new InputException(
                        file.path() + " cannot be decoded into " + TemporaryFiles.folder() + " (" + e.getMessage()
                                + "); make room there, or convert it to FLAC.",
                        e);
            }
        });
    }

    private record Run(int status, FfmpegLog log, InputFile output) {}

    /** The calls for one file. Closing it discards their output, unless a decoder has taken that over. */
    private final class Session implements AutoCloseable {
        private final InputFile file;
        private final Path readable;
        private final String kind;
        private final Path logFile = TemporaryFiles.create(".log");
        private final List<InputFile> outputs = new ArrayList<>();

        Session(InputFile file, Path readable, String kind) throws IOException {
            this.file = file;
            this.readable = readable;
            this.kind = kind;
        }

        Decoder decode(Listener listener) throws IOException {
            Run probe = run(List.of(), List.of());
            probe.output().close();
            FfmpegLog contents = probe.log();
            if (contents.container().isEmpty()) {
                throw unreadable(probe);
            }
            if (PLAYLISTS.contains(contents.container())) {
                throw file.fault("is a playlist; give the recording itself.");
            }
            int first = 0;
            List<Integer> streams = chosenStreams(contents.sounds(), first);
            Run tried = decodeStream(first, streams, contents);
            Run refusal = tried;
            // Phones put a spatial stream that few programs decode before the ordinary one.
            while (tried.status() != 0 && ++first < contents.sounds().size()) {
                tried.output().close();
                streams = chosenStreams(contents.sounds(), first);
                tried = decodeStream(first, streams, contents);
            }
            if (tried.status() != 0) {
                throw unreadable(refusal);
            }
            tellOfChoice(streams, contents.sounds().size(), listener);
            List<Decoder> decoders = new ArrayList<>();
            Optional<String> complaint = Optional.empty();
            long filled = 0;
            for (int stream : streams) {
                Run run = stream == first ? tried : decodeStream(stream, streams, contents);
                decoders.add(samples(run));
                complaint = complaint.or(run.log()::damage);
                filled = Math.max(filled, run.log().filledFrames());
            }
            if (streams.size() > 1
                    && !decoders.stream()
                            .allMatch(mono -> mono.channelCount() == 1
                                    && mono.sampleRate() == decoders.get(0).sampleRate())) {
                throw file.damaged("its audio streams are not as its header describes them");
            }
            Decoder decoder = streams.size() > 1
                    ? PickedChannels.joined(decoders)
                    : Ogg.inWritersOrder(file, decoders.get(0), listener);
            if (filled > 0) {
                listener.note(String.format(
                        Locale.ROOT,
                        "The sound of %s starts late or has gaps; %.3f s of silence keep it in time.",
                        file.path(),
                        (double) filled / decoder.sampleRate()));
            }
            complaint
                    .map(words -> "ffmpeg says '" + words + "'")
                    .or(() -> contents.shortfall((double) decoder.frames() / decoder.sampleRate()))
                    .or(() -> Ogg.isUnfinished(file) ? Optional.of("its last page is missing") : Optional.empty())
                    .ifPresent(evidence -> listener.warn(file.path() + " may be truncated or damaged: " + evidence
                            + ". What could be decoded is used; check it, or copy it again."));
            outputs.clear();
            return decoder;
        }

        /** Returns numbers among the audio streams. Several that are not mono are more likely languages or mixes. */
        private List<Integer> chosenStreams(List<Sound> sounds, int first) {
            if (sounds.isEmpty()) {
                throw file.fault("holds no sound; give a recording.");
            }
            return IntStream.range(first, sounds.get(first).isMono() ? sounds.size() : first + 1)
                    .filter(stream -> sounds.get(stream).equals(sounds.get(first)))
                    .boxed()
                    .toList();
        }

        private void tellOfChoice(List<Integer> chosen, int count, Listener listener) {
            if (chosen.get(0) > 0) {
                listener.warn("ffmpeg cannot decode the first audio stream of " + file.path() + ", so stream "
                        + (chosen.get(0) + 1) + " is used; if you need the first, export it as WAV.");
            } else if (chosen.size() == 1 && count > 1) {
                listener.note(file.path() + " has several audio streams; the first is used.");
            }
            if (chosen.size() > 1) {
                listener.note(file.path() + " has " + chosen.size() + " mono streams, which are taken as its channels"
                        + (chosen.size() < count ? "; its other audio is left out." : "."));
            }
        }

        private Run decodeStream(int stream, List<Integer> streams, FfmpegLog contents) throws IOException {
            return run(List.of("-itsoffset", contents.runIn()), decoding(stream, streams, contents));
        }

        private List<String> decoding(int stream, List<Integer> streams, FfmpegLog contents) {
            List<String> words = new ArrayList<>(List.of("-map", "0:a:" + stream, "-map_metadata", "-1"));
            boolean sharesTime = contents.hasPicture() || streams.size() > 1;
            if (sharesTime || STAMPED.contains(contents.container())) {
                words.addAll(List.of("-af", FILL_GAPS + (sharesTime ? ":first_pts=0" : "")));
            }
            words.addAll(List.of("-c:a", "pcm_f32le", "-f", "wav", "pipe:1"));
            if (sharesTime && BROADCAST.contains(contents.container())) {
                words.addAll(List.of("-map", "0:V?", "-map", "0:a", "-c", "copy", "-f", "null", "-"));
            }
            return words;
        }

        private Decoder samples(Run run) {
            if (run.status() != 0) {
                throw unreadable(run);
            }
            try {
                return WavParser.open(run.output(), Listener.NONE);
            } catch (ForeignCodec e) {
                throw new IllegalStateException("ffmpeg did not write float samples", e);
            }
        }

        private InputException unreadable(Run run) {
            if (run.log().lacksDecoder()) {
                return file.fault("holds sound in a codec that this ffmpeg cannot decode; export it as WAV from the"
                        + " program that made it, or install a newer ffmpeg.");
            }
            return file.fault("is not audio, or is damaged: ffmpeg says '"
                    + run.log().complaint().orElse("error " + run.status())
                    + "'. Give WAV, AIFF, FLAC or a file that ffmpeg plays.");
        }

        private Run run(List<String> before, List<String> after) throws IOException {
            // A damaged timestamp must not have gigabytes of silence made for it.
            List<String> call = new ArrayList<>(List.of(
                    command,
                    "-nostdin",
                    "-hide_banner",
                    "-nostats",
                    "-loglevel",
                    "level+verbose",
                    "-max_alloc",
                    "1000000000"));
            call.addAll(before);
            // The prefix keeps a name from being taken for an option or an address, and the list keeps ffmpeg offline.
            call.addAll(List.of("-protocol_whitelist", "file", "-i", "file:" + readable));
            call.addAll(after);
            Process process = start(call);
            try (InputStream samples = process.getInputStream();
                    InputStream logged = Files.newInputStream(logFile)) {
                InputFile output = InputFile.spool(file.path(), samples);
                outputs.add(output);
                int status = process.waitFor();
                return new Run(
                        status,
                        new FfmpegLog(new String(logged.readNBytes(LOG_BYTES), StandardCharsets.UTF_8)),
                        output);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("Interrupted while decoding " + file.path());
            } finally {
                process.destroy();
            }
        }

        private Process start(List<String> call) {
            try {
                ProcessBuilder builder = new ProcessBuilder(call).redirectError(logFile.toFile());
                builder.environment().put("AV_LOG_FORCE_NOCOLOR", "1");
                return builder.start();
            } catch (IOException e) {
                throw file.fault(
                        "is " + kind + ". Reading it needs ffmpeg, which is not on the PATH; install ffmpeg, or"
                                + " convert the file to WAV or FLAC.");
            }
        }

        @Override
        public void close() throws IOException {
            outputs.forEach(InputFile::close);
            Files.deleteIfExists(logFile);
        }
    }
}
