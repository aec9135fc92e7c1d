package io.sunder.io.array;

import io.sunder.audio.InputException;
import io.sunder.io.file.InputFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** NPY files of versions 1 to 3, and NPZ archives of them. Pickled objects are never opened. */
final class NumpyFiles {
    static final String MAGIC = "\223NUMPY";

    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([<>|=]?)(\\w+)|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE =
            Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(((?:\\s*\\d{1,9}+L?\\s*(?:,|(?=\\)))){0,64})\\s*\\)");
    private static final Pattern REAL = Pattern.compile("[iu][1248]|f[248]");

    private NumpyFiles() {}

    static Variable single(InputFile file) {
        file.checkFits((double) file.size());
        return parse(file, "", file.bytes(0, (int) file.size(), ByteOrder.LITTLE_ENDIAN));
    }

    static List<Variable> archive(InputFile file) {
        return file.lend(path -> {
            try {
                return entries(file, path);
            } catch (InputException e) {
                throw e;
            } catch (IOException | IllegalArgumentException e) {
                throw file.fault("is truncated or damaged (" + e.getMessage() + "); copy or export it again.");
            }
        });
    }

    private static List<Variable> entries(InputFile file, Path path) throws IOException {
        List<Variable> variables = new ArrayList<>();
        Unpacker unpacker = new Unpacker(file);
        try (ZipFile zip = new ZipFile(path.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!entry.getName().endsWith(".npy")) {
                    throw file.fault("is a ZIP archive of more than NumPy arrays; unpack it and give its files.");
                }
                String name = entry.getName().substring(0, entry.getName().length() - ".npy".length());
                byte[] bytes = unpacker.drain(zip.getInputStream(entry));
                CRC32 checksum = new CRC32();
                checksum.update(bytes);
                if (checksum.getValue() != entry.getCrc()) {
                    throw file.damaged("'" + name + "' fails its checksum");
                }
                variables.add(parse(file, name, ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)));
            }
        }
        return variables;
    }

    private static Variable parse(InputFile file, String name, ByteBuffer bytes) {
        if (bytes.limit() < 12) {
            throw file.truncated("it ends inside a header");
        }
        int version = bytes.get(MAGIC.length());
        if (version < 1 || version > 3) {
            throw file.fault("is NPY of version " + version + ", which is unknown; save it again with numpy.save.");
        }
        int start = version == 1 ? 10 : 12;
        int length = version == 1 ? bytes.getChar(8) : bytes.getInt(8);
        if (length < 0 || length > bytes.limit() - start) {
            throw file.truncated("it ends inside a header");
        }
        CharSequence header = StandardCharsets.ISO_8859_1.decode(bytes.slice(start, length));
        Matcher type = TYPE.matcher(header);
        Matcher order = ORDER.matcher(header);
        Matcher shape = SHAPE.matcher(header);
        if (!type.find() || !order.find() || !shape.find()) {
            throw file.damaged("an array's header lacks its type, order or shape");
        }
        String code = type.group(2) == null ? "V" : type.group(2);
        if (!REAL.matcher(code).matches()) {
            return Variable.other(name, kind(code));
        }
        int[] sizes = Pattern.compile("\\d+")
                .matcher(shape.group(1))
                .results()
                .mapToInt(size -> Integer.parseInt(size.group()))
                .toArray();
        bytes.position(start + length)
                .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return Element.valueOf(code.toUpperCase(Locale.ROOT))
                .array(file, name, sizes, order.group(1).equals("True"), bytes);
    }

    private static String kind(String code) {
        return switch (code.charAt(0)) {
            case 'c' -> "complex";
            case 'b' -> "logical";
            case 'S', 'U' -> "text";
            case 'O' -> "Python objects";
            case 'V' -> "records";
            default -> "of type " + code;
        };
    }
}
