// Drives Debian's Morfologik library, whose own launcher does not start.
//
//   build FORMAT DICT   reads form<TAB>lemma<TAB>tag rows, and writes DICT as the .info beside it says
//   lookup DICT         reads words, and prints form<TAB>lemma<TAB>tag for each reading
import java.io.*;
import java.nio.ByteBuffer;
import java.nio.charset.*;
import java.nio.file.*;
import java.util.*;
import morfologik.fsa.builders.*;
import morfologik.stemming.*;

public class Morfologik {
    public static void main(String[] args) throws IOException {
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        if (args[0].equals("build")) build(input, args[1], Paths.get(args[2]));
        else lookup(input, Paths.get(args[1]));
    }

    static void build(BufferedReader input, String format, Path path) throws IOException {
        var info = DictionaryMetadata.read(Files.newInputStream(DictionaryMetadata.getExpectedMetadataLocation(path)));
        var charset = Charset.forName(info.getEncoding());
        var entries = new ArrayList<byte[]>();
        for (String line; (line = input.readLine()) != null; ) {
            String[] fields = line.split("\t", -1);
            byte[] form = fields[0].getBytes(charset), lemma = fields[1].getBytes(charset);
            ByteBuffer code = info.getSequenceEncoderType().get().encode(null, ByteBuffer.wrap(form), ByteBuffer.wrap(lemma));
            var entry = new ByteArrayOutputStream();
            entry.write(form);
            entry.write(info.getSeparator());
            entry.write(code.array(), 0, code.remaining());
            entry.write(info.getSeparator());
            entry.write(fields[2].getBytes(charset));
            entries.add(entry.toByteArray());
        }
        entries.sort(FSABuilder.LEXICAL_ORDERING);
        FSASerializer writer = format.startsWith("FSA5") ? new FSA5Serializer() : new CFSA2Serializer();
        if (format.endsWith("+numbers")) writer.withNumbers();
        writer.serialize(FSABuilder.build(entries), Files.newOutputStream(path)).close();
    }

    static void lookup(BufferedReader input, Path path) throws IOException {
        var lookup = new DictionaryLookup(morfologik.stemming.Dictionary.read(path));
        var output = new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
        for (String word; (word = input.readLine()) != null; ) {
            for (WordData data : lookup.lookup(word)) {
                output.append(word).append('\t').append(data.getStem()).append('\t');
                output.append(data.getTag() == null ? "" : data.getTag()).append('\n');
            }
        }
        output.flush();
    }
}
