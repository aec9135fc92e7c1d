package io.sunder.io;

import io.sunder.audio.Listener;
import io.sunder.io.array.ArrayFormat;
import io.sunder.io.file.Id3Tags;
import io.sunder.io.file.InputFile;
import io.sunder.io.flac.FlacDecoder;
import io.sunder.io.pcm.AiffParser;
import io.sunder.io.pcm.Decoder;
import io.sunder.io.pcm.Ffmpeg;
import io.sunder.io.pcm.ForeignCodec;
import io.sunder.io.pcm.WavParser;

/** Picks an audio file's decoder from its content. */
final class Decoders {
    private Decoders() {}

    /** Returns whether the file needs no ffmpeg. */
    static boolean recognises(InputFile file) {
        String magic = file.text(0, 12);
        return WavParser.recognises(magic) || AiffParser.recognises(magic) || FlacDecoder.recognises(file);
    }

    /** Takes over {@code stored}: it is closed with the decoder, or at once if there is none. */
    static Decoder open(InputFile stored, Listener listener) {
        InputFile file = stored;
        String kind;
        try {
            file = Id3Tags.without(stored, listener);
            String magic = file.text(0, 12);
            if (WavParser.recognises(magic)) {
                return WavParser.open(file, listener);
            }
            if (AiffParser.recognises(magic)) {
                return AiffParser.open(file, listener);
            }
            if (FlacDecoder.recognises(file)) {
                return FlacDecoder.open(file, listener);
            }
            kind = foreignKind(file, magic);
        } catch (ForeignCodec e) {
            kind = String.valueOf(e.getMessage());
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
        try (InputFile foreign = file) {
            return new Ffmpeg("ffmpeg").open(foreign, kind, listener);
        }
    }

    private static String foreignKind(InputFile file, String magic) {
        if (magic.length() < 12) {
            throw file.fault(
                    (magic.isEmpty() ? "is empty" : "is too short to be audio") + "; copy or export it again.");
        }
        if (ArrayFormat.of(file).isPresent()) {
            throw file.fault("holds arrays or is an archive, not a recording; give WAV, AIFF or FLAC here.");
        }
        // Its header is text, and quiet mu-law and A-law samples look like more of it.
        if (magic.startsWith("NIST_1A")) {
            return "NIST SPHERE";
        }
        // This also keeps playlists, which name other files, away from ffmpeg.
        if (file.text(0, 2048).chars().allMatch(letter -> letter >= ' ' || Character.isWhitespace(letter))) {
            throw file.fault("is text, not audio; give WAV, AIFF, FLAC or a file that ffmpeg plays.");
        }
        if (magic.startsWith("OggS")) {
            return "Ogg";
        }
        if (magic.startsWith("ftyp", 4)) {
            return "M4A or video";
        }
        boolean mpeg = magic.startsWith("ID3") || (magic.charAt(0) == 0xFF && magic.charAt(1) >= 0xE0);
        return mpeg ? "MP3 or AAC" : "not WAV, AIFF or FLAC";
    }
}
