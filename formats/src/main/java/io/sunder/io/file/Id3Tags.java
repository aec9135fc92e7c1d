package io.sunder.io.file;

import io.sunder.audio.Listener;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the sound between ID3v2 tags that decoders would take for damage: of a wrong size, or in a wrong place. */
public final class Id3Tags {
    private static final int HEADER = 10;
    private static final int VERSION_1_BYTES = 128;
    private static final int HEAD_SEARCHED = 1 << 22;
    private static final int TAIL_SEARCHED = 1 << 17;
    private static final Pattern TAG = Pattern.compile("ID3[\\x02-\\x04]\\x00[\\x00-\\xFF][\\x00-\\x7F]{4}");
    private static final Pattern LOSSLESS =
            Pattern.compile("(?s)fLaC[\\x00\\x80]\\x00\\x00\\x22|RIFF....WAVE|FORM....AIF[FC]");

    private Id3Tags() {}

    /** Returns where a tag that starts at {@code position} says that it ends, or that position if none does. */
    public static long after(InputFile file, long position) {
        String tag = file.text(position, HEADER);
        if (tag.length() < HEADER || !tag.startsWith("ID3")) {
            return position;
        }
        long size = 0;
        for (int i = 6; i < HEADER; i++) {
            size = size << 7 | (tag.charAt(i) & 0x7F);
        }
        return position + size + ((tag.charAt(5) & 0x10) == 0 ? HEADER : 2 * HEADER);
    }

    /** Returns {@code file}, or closes it and returns a temporary copy without such tags. */
    public static InputFile without(InputFile file, Listener listener) {
        String magic = file.text(0, 4);
        if (!magic.startsWith("ID3") && !magic.equals("fLaC") && !magic.startsWith("\377")) {
            return file;
        }
        long start = start(file), end = end(file);
        if (start >= end || (start == 0 && end == file.size())) {
            return file;
        }
        if (start == HEADER) {
            listener.warn(file.path() + " has an ID3 tag that claims more than the whole file. The sound behind it is"
                    + " used; check that its end is not missing.");
        }
        try (file) {
            return InputFile.spool(file.path(), Content.stored(file, start, end));
        } catch (IOException e) {
            throw Faults.unreadable(file.path(), e);
        }
    }

    private static long start(InputFile file) {
        long stated = after(file, 0);
        String next = file.text(stated, 4);
        if (stated == 0 || next.equals("fLaC") || next.startsWith("\377")) {
            return 0;
        }
        Matcher lossless = LOSSLESS.matcher(file.text(0, HEAD_SEARCHED));
        // ffmpeg finds the first frame of MP3 by itself, unless the tag sends it past the end.
        return lossless.find() ? lossless.start() : stated >= file.size() ? HEADER : 0;
    }

    private static long end(InputFile file) {
        long from = Math.max(1, file.size() - TAIL_SEARCHED);
        String tail = file.text(from, TAIL_SEARCHED);
        for (int at = tail.indexOf("ID3"); at >= 0; at = tail.indexOf("ID3", at + 1)) {
            long rest = file.size() - after(file, from + at);
            if ((rest == 0 || rest == VERSION_1_BYTES)
                    && TAG.matcher(tail).region(at, tail.length()).lookingAt()) {
                return from + at;
            }
        }
        return file.size();
    }
}
