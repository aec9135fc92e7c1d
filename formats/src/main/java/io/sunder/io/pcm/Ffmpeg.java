package io.sunder.io.pcm;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Has ffmpeg decode a file's first audio stream into a temporary float WAV, and reads its log for signs of damage. */
public final class Ffmpeg {
    private static final Pattern COMPLAINT = Pattern.compile(
            "(?m)^(?:\\[[^\\]\n]*\\] )*\\[(?:error|fatal|warning(?=.*(?:[cC]orrupt|runcat|premature)))\\] (.+)");
    private static final Pattern DURATION = Pattern.compile("(?m)^\\[info\\]   Duration: (\\d+):(\\d+):([\\d.]+)");
    private static final int LOG_BYTES = 1 << 20;
    private static final int MAX_OGG_PAGE = 65307;

    private final String command;

    public Ffmpeg(String command) {
        this.command = command;
    }

    /** Decodes {@code file}, which stays the caller's to close. {@code kind} completes "the file is ...". */
    public Decoder open(InputFile file, String kind, Listener listener) {
        return file.lend(readable -> {
            try {
                Path log = Files.createTempFile("sunder-", ".log");
                try {
                    return decode(file, start(file, readable, kind, log), log, listener);
                } finally {
                    Files.deleteIfExists(log);
                }
            } catch (IOException e) {
                throw new InputException(
                        file.path() + " cannot be decoded into " + System.getProperty("java.io.tmpdir") + " ("
                                + e.getMessage() + "); make room there, or convert it to FLAC.",
                        e);
            }
        });
    }

    private Process start(InputFile file, Path readable, String kind, Path log) {
        // The prefix keeps a name from being taken for an option or an address, and the list keeps ffmpeg offline.
        List<String> call = List.of(
                command,
                "-nostdin",
                "-hide_banner",
                "-nostats",
                "-loglevel",
                "level+info",
                "-protocol_whitelist",
                "file",
                "-i",
                "file:" + readable,
                "-map",
                "0:a:0",
                "-map_metadata",
                "-1",
                "-c:a",
                "pcm_f32le",
                "-f",
                "wav",
                "pipe:1");
        try {
            return new ProcessBuilder(call).redirectError(log.toFile()).start();
        } catch (IOException e) {
            throw file.fault("is " + kind + ". Reading it needs ffmpeg, which is not on the PATH; install ffmpeg, or"
                    + " convert the file to WAV or FLAC.");
        }
    }

    private static Decoder decode(InputFile file, Process process, Path logFile, Listener listener) throws IOException {
        Decoder decoder = null;
        InputFile decoded = null;
        try (InputStream samples = process.getInputStream();
                InputStream logged = Files.newInputStream(logFile)) {
            decoded = InputFile.spool(file.path(), samples);
            int status = process.waitFor();
            String log = new String(logged.readNBytes(LOG_BYTES), StandardCharsets.UTF_8);
            if (status != 0) {
                throw file.fault(
                        log.contains("matches no streams")
                                ? "holds no sound; give a recording."
                                : "is not audio, or is damaged: ffmpeg says '"
                                        + complaint(log).orElse("error " + status)
                                        + "'. Give WAV, AIFF, FLAC or a file that ffmpeg plays.");
            }
            decoder = WavParser.open(decoded, Listener.NONE);
            report(file, log, (double) decoder.frames() / decoder.sampleRate(), listener);
            return decoder;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Interrupted while decoding " + file.path());
        } catch (ForeignCodec e) {
            throw new IllegalStateException("ffmpeg did not write float samples", e);
        } finally {
            process.destroy();
            if (decoder == null && decoded != null) {
                decoded.close();
            }
        }
    }

    private static void report(InputFile file, String log, double seconds, Listener listener) {
        String inputs = log.substring(0, Math.max(0, log.indexOf("Stream mapping:")));
        if (inputs.indexOf(": Audio:") != inputs.lastIndexOf(": Audio:")) {
            listener.note(file.path() + " has several audio streams; the first is used.");
        }
        complaint(log)
                .map(words -> "ffmpeg says '" + words + "'")
                .or(() -> shortfall(inputs, seconds))
                .or(() -> isUnfinishedOgg(file) ? Optional.of("its last page is missing") : Optional.empty())
                .ifPresent(evidence -> listener.warn(file.path() + " may be truncated or damaged: " + evidence
                        + ". What could be decoded is used; check it, or copy it again."));
    }

    private static Optional<String> complaint(String log) {
        Matcher line = COMPLAINT.matcher(log);
        return line.find()
                ? Optional.of(line.group(1).replaceFirst("^file:.*: ", "").strip())
                : Optional.empty();
    }

    private static Optional<String> shortfall(String log, double seconds) {
        Matcher stated = DURATION.matcher(log);
        if (!stated.find() || log.contains("Estimating duration")) {
            return Optional.empty();
        }
        double promised = 3600 * Double.parseDouble(stated.group(1))
                + 60 * Double.parseDouble(stated.group(2))
                + Double.parseDouble(stated.group(3));
        // Codecs pad by up to a few frames, and a picture may outlast its sound.
        double slack = log.contains(": Video:") && !log.contains("(attached pic)") ? 1 : 0.3;
        return seconds < promised - slack
                ? Optional.of("its header promises " + stated.group(1) + ":" + stated.group(2) + ":" + stated.group(3))
                : Optional.empty();
    }

    /** ffmpeg takes an Ogg file's length from its last page, so only that page's end-of-stream flag shows a cut. */
    private static boolean isUnfinishedOgg(InputFile file) {
        if (!file.text(0, 4).equals("OggS")) {
            return false;
        }
        String tail = file.text(Math.max(0, file.size() - MAX_OGG_PAGE), MAX_OGG_PAGE);
        int page = tail.lastIndexOf("OggS\0");
        if (page < 0 || page + 27 > tail.length() || (tail.charAt(page + 5) & 4) == 0) {
            return true;
        }
        int table = page + 27;
        int end = table + tail.charAt(table - 1);
        return end + tail.substring(table, Math.min(end, tail.length())).chars().sum() > tail.length();
    }
}
