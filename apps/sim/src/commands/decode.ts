import { PolarkitError, recordFiles } from '@polarkit/core';
import { buildCode } from '@polarkit/monte-carlo';
import { type Command, Option } from 'commander';
import { outputFormat } from '../frames/frame-output.js';
import { type BlockCounts, type Decoding, decodingProcessor } from '../frames/frame-task.js';
import { favoursOtherSign } from '../frames/sign-trial.js';
import { addStreamOptions, type StreamOptions, streamFrames } from '../frames/stream-frames.js';
import { addCodeOptions, codeSpec } from '../options/code-options.js';
import { examples } from '../options/examples.js';
import { fileReader, openRegistry } from '../options/plugin-option.js';
import { repeatable } from '../options/values.js';
import { counted, formatCount } from '../output/numbers.js';
import { codeFacts, decoderFact, type Fact, noteResolved } from '../output/resolved.js';
import { note } from '../output/streams.js';

interface Options extends StreamOptions {
  readonly decoder?: readonly string[];
  readonly llrSign: 'zero' | 'one';
  readonly hard?: boolean;
  readonly soft?: boolean;
  readonly json?: boolean;
}

/** With no more valid frames than this share, the input is more likely misread than noisy. */
const SUSPICIOUS_SHARE = 0.15;

function decodingOf(options: Options): Decoding {
  const { decoder: decoders = ['pr-ca-bpl'], hard = false, soft = false } = options;
  if (decoders.length > 1) {
    const found = decoders.join(' and ');
    throw new PolarkitError(
      `decode runs one decoder, but found ${found}. Choose one with --decoder.`,
    );
  }
  if (hard && options.trueLlrs) {
    throw new PolarkitError('--hard reads bits, which are no true LLRs. Leave out --true-llrs.');
  }
  return { decoder: decoders[0], hard, soft, negated: options.llrSign === 'one' };
}

function inputFact({ hard, llrSign, trueLlrs }: Options): Fact {
  const scale = trueLlrs ? 'taken as true' : 'each frame rescaled';
  return ['Input', hard ? 'bits' : `LLRs, positive for ${llrSign === 'one' ? 1 : 0}, ${scale}`];
}

function noteSummary(counts: BlockCounts, options: Options): void {
  const { frames, valid, iterations, signed } = counts;
  const mean = (iterations / Math.max(frames, 1)).toFixed(2);
  note(
    `Decoded ${counted(frames, 'frame')}: ${formatCount(valid)} valid, ${mean} mean iterations.`,
  );
  if (frames === 0) return;
  if (signed === 0) {
    note(
      'No value was negative. If these are probabilities or unsigned soft bits, convert them to LLRs.',
    );
  }
  const sign =
    options.llrSign === 'one'
      ? 'Check the sign: if a positive LLR means 0, leave out --llr-sign one.'
      : 'Check the sign: if a positive LLR means 1, as in Sionna, add --llr-sign one.';
  const code = "Check that -N, -K, --construction and --outer are the sender's.";
  if (valid <= SUSPICIOUS_SHARE * frames) {
    note(['Nearly every frame failed.', ...(options.hard ? [] : [sign]), code].join(' '));
  } else if (favoursOtherSign(counts)) {
    note(`The first frames fit the code better when negated. ${sign}`);
  }
}

async function decode(file: string | undefined, options: Options): Promise<void> {
  const decoding = decodingOf(options);
  const output = outputFormat(options);
  const { readFile, files } = recordFiles(fileReader(options));
  const registry = (await openRegistry(options)).withFiles(readFile);
  const spec = codeSpec(options);
  const code = buildCode(spec, registry);
  const decoder = registry.create('decoder', decoding.decoder, { code });
  if (decoding.soft && !decoder.soft) {
    throw new PolarkitError(
      `${decoding.decoder} has no soft output. For --soft, use a BP decoder.`,
    );
  }
  noteResolved([...codeFacts(code), decoderFact(decoding.decoder, decoder), inputFact(options)]);
  const counts = await streamFrames(
    {
      file,
      input: { length: code.length, content: decoding.hard ? 'words' : 'llrs' },
      output: decoding.soft
        ? { type: '<f4', columns: code.length }
        : { type: '|u1', columns: code.dimension },
      task: { spec, plugins: options.plugin ?? [], files, output, decoding },
      processor: decodingProcessor(decoder, decoding, output),
    },
    options,
  );
  noteSummary(counts, options);
}

export function registerDecode(program: Command): void {
  const sign = new Option('--llr-sign <bit>', 'the bit that a positive LLR means, in and out');
  const command = program
    .command('decode')
    .description('turn LLRs into messages, a frame a line')
    .argument('[file]', 'N values a frame, as text, .npy or raw numbers (default: standard input)')
    .addHelpText(
      'after',
      examples(
        'decode llrs.csv',
        'decode sionna.npy --llr-sign one --decoder ca-scl --out messages.npy',
        'decode samples.bin --format f32 --decoder bpl-cascade --json --soft',
        'encode messages.txt | polarkit decode --hard',
      ),
    )
    .action(decode);
  addCodeOptions(command)
    .optionsGroup('Decoding:')
    .option('--decoder <name>', 'pr-ca-bpl (default), bpl-cascade, ca-scl:list=32, ...', repeatable)
    .addOption(sign.choices(['zero', 'one']).default('zero'))
    .option('--hard', 'read bits, not LLRs')
    .option('--true-llrs', 'the input is exactly ln P(0)/P(1), so do not rescale it')
    .option('--json', 'print an object a line: message, valid, iterations, confidence')
    .option('--soft', 'with --json, add llr and extrinsic; without, write the posterior LLRs');
  addStreamOptions(command);
}
