package io.sunder.io.pcm;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What ffmpeg says of a file, at {@code -loglevel level+verbose}. A file's own tags are indented further than any of it. */
record FfmpegLog(String text) {
    private static final Pattern COMPLAINT = Pattern.compile(
            "(?m)^(?:\\[[^\\]\n]*\\] )*\\[(?:error|fatal|warning(?=.*(?:[cC]orrupt|runcat|premature)))\\] (.+)");
    private static final Pattern ABOUT_TAG = Pattern.compile("(?i)\\b(ID3\\w*|BOM|tag|lyrics|skipped|picture)\\b");
    private static final Pattern NO_DECODER =
            Pattern.compile("\\[(?:error|fatal)\\] (?:Decoder .* not found|.*no decoder found)");
    private static final Pattern CONTAINER = Pattern.compile("(?m)^\\[info\\] Input #0, (\\w+)");
    private static final Pattern DURATION = Pattern.compile("(?m)^\\[info\\]   Duration: ((\\d+):(\\d+):([\\d.]+))");
    private static final Pattern EARLY_START = Pattern.compile("(?m)^\\[info\\]   Duration: [^,]*, start: (-0\\.\\d+)");
    private static final Pattern STREAM = Pattern.compile("(?m)^\\[info\\] {3,5}Stream #0:\\d+[^ ]* (\\w+): (.*)");
    private static final Pattern SOUND = Pattern.compile(", (\\d{1,9}) Hz, ([^,]*)");
    private static final Pattern MONO = Pattern.compile("mono|1 channels?\\b.*");
    private static final Pattern FILLED =
            Pattern.compile("(?m)\\[verbose\\] adding (\\d{1,10}) audio samples of silence$");

    /** An audio stream; a rate of 0 is unknown, as is a stream whose codec ffmpeg does not know. */
    record Sound(int sampleRate, boolean isMono) {}

    String container() {
        Matcher name = CONTAINER.matcher(text);
        return name.find() ? name.group(1) : "";
    }

    List<Sound> sounds() {
        return STREAM.matcher(text)
                .results()
                .filter(stream -> stream.group(1).equals("Audio"))
                .map(stream -> SOUND.matcher(stream.group(2).startsWith("none") ? "" : stream.group(2)))
                .map(sound -> sound.find()
                        ? new Sound(
                                Integer.parseInt(sound.group(1)),
                                MONO.matcher(sound.group(2)).matches())
                        : new Sound(0, false))
                .toList();
    }

    boolean hasPicture() {
        return STREAM.matcher(text)
                .results()
                .anyMatch(stream -> stream.group(1).equals("Video") && !isCover(stream.group(2)));
    }

    private static boolean isCover(String stream) {
        return stream.contains("(attached pic)");
    }

    /** Returns the seconds, below 0, at which a codec's run-in starts; otherwise "0". */
    String runIn() {
        Matcher start = EARLY_START.matcher(text);
        return start.find() ? start.group(1) : "0";
    }

    long filledFrames() {
        return FILLED.matcher(text)
                .results()
                .mapToLong(gap -> Long.parseLong(gap.group(1)))
                .sum();
    }

    Optional<String> complaint() {
        return COMPLAINT.matcher(text).results().findFirst().map(FfmpegLog::words);
    }

    /**
     * Returns the first complaint that bears on the sound. While ffmpeg opens a file it also reads tags and tries
     * pictures and other streams; a fault in the sound's own packets comes again when they are decoded.
     */
    Optional<String> damage() {
        Matcher opened = CONTAINER.matcher(text);
        int from = opened.find() ? opened.start() : 0;
        Pattern own = Pattern.compile("\\[" + container() + "[, ]");
        return COMPLAINT
                .matcher(text)
                .results()
                .filter(line -> line.start() >= from
                        || (own.matcher(line.group()).lookingAt()
                                && !ABOUT_TAG.matcher(line.group(1)).find()))
                .findFirst()
                .map(FfmpegLog::words);
    }

    private static String words(MatchResult complaint) {
        return complaint.group(1).replaceFirst("^file:.*: ", "").strip();
    }

    boolean lacksDecoder() {
        return NO_DECODER.matcher(text).find();
    }

    /** A header gives the length of the longest stream, which says nothing of the sound if there are others. */
    Optional<String> shortfall(double seconds) {
        Matcher stated = DURATION.matcher(text);
        long streams = STREAM.matcher(text)
                .results()
                .filter(stream -> !isCover(stream.group(2)))
                .count();
        if (!stated.find() || text.contains("Estimating duration") || streams > 1) {
            return Optional.empty();
        }
        double promised = 3600 * Double.parseDouble(stated.group(2))
                + 60 * Double.parseDouble(stated.group(3))
                + Double.parseDouble(stated.group(4));
        // Codecs pad by up to a few frames.
        return seconds < promised - 0.3 ? Optional.of("its header promises " + stated.group(1)) : Optional.empty();
    }
}
