package io.sunder.io.pcm;

import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import java.util.Map;
import java.util.regex.Pattern;

/** What ffmpeg does not tell of an Ogg file: the order of its channels, and whether it is whole. */
final class Ogg {
    private static final int MAX_PAGE = 65307;

    /**
     * Vorbis (I, 4.3.9) and Opus (RFC 7845, 5.1.1.2) take channels for loudspeakers, and ffmpeg moves those into WAV's
     * order. This is where each stored channel goes, by their number.
     */
    private static final Map<Integer, int[]> MOVED_TO = Map.of(
            3, new int[] {0, 2, 1},
            5, new int[] {0, 2, 1, 3, 4},
            6, new int[] {0, 2, 1, 4, 5, 3},
            7, new int[] {0, 2, 1, 5, 6, 4, 3},
            8, new int[] {0, 2, 1, 6, 7, 4, 5, 3});

    private static final Pattern SURROUND = Pattern.compile("(?s)^OggS.{23,300}?(\\x01vorbis|OpusHead.{10}\\x01)");

    /** These writers moved the channels the other way, so ffmpeg restores them. */
    private static final Pattern MOVING_WRITER =
            Pattern.compile("(?si)(vorbis|OpusTags).{4}(Lavf|ffmpeg).*encoder=Lavc|encoder=(opus|ogg)enc");

    private static final Pattern PLAIN_WRITER = Pattern.compile("(?i)Processed by SoX|encoder=libsndfile");

    private Ogg() {}

    /** Returns what ffmpeg decoded from {@code file}, with the channels in the order that its writer was given. */
    static Decoder inWritersOrder(InputFile file, Decoder decoded, Listener listener) {
        int[] movedTo = MOVED_TO.get(decoded.channelCount());
        String head = file.text(0, MAX_PAGE);
        if (movedTo == null || !SURROUND.matcher(head).find()) {
            return decoded;
        }
        String subject = "The " + movedTo.length + " channels of " + file.path();
        if (MOVING_WRITER.matcher(head).find()) {
            listener.note(subject + " are put back into the order that they had before they were encoded.");
            return decoded;
        }
        if (!PLAIN_WRITER.matcher(head).find()) {
            listener.warn(subject + " are taken in the order in which they are stored. Some encoders, such as oggenc,"
                    + " change that order; if yours did, decode the file to WAV with its own tools.");
        }
        return PickedChannels.reordered(decoded, movedTo);
    }

    /** ffmpeg takes an Ogg file's length from its last page, so only that page's end-of-stream flag shows a cut. */
    static boolean isUnfinished(InputFile file) {
        if (!file.text(0, 4).equals("OggS")) {
            return false;
        }
        String tail = file.text(Math.max(0, file.size() - MAX_PAGE), MAX_PAGE);
        int page = tail.lastIndexOf("OggS\0");
        if (page < 0 || page + 27 > tail.length() || (tail.charAt(page + 5) & 4) == 0) {
            return true;
        }
        int table = page + 27;
        int end = table + tail.charAt(table - 1);
        return end + tail.substring(table, Math.min(end, tail.length())).chars().sum() > tail.length();
    }
}
