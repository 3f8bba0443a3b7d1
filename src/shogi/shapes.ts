// The openings and castles that have names. Each list runs from the least telling to the most.
//
// `when` is tested after each of a side's moves, with that side at the bottom as Black is. Every word must hold:
//   S77  its silver is on 77     s33  the opponent's silver is on 33     .48  the square is empty
//   S47-56  it has just moved so     R-58  from any square     B*-45  as a drop     xB  taking a bishop
//   B*  it has a bishop in hand     quiet  nothing has been captured     black, white  its side
//   ranging, vs-ranging  it, or the opponent, has swung the rook to the left     first-swing  it has just done so
//   a|b  either     !a|b  neither
import type { Localized } from '../locales/index.ts';

export interface Shape {
  /** A language that is missing here gets the English name. */
  name: Partial<Localized> & { ja: string; en: string };
  when: string;
  /** The last ply at which it can be made. */
  byPly?: number;
  /** It names the game, so the opponent has played it too. */
  isMutual?: boolean;
  /** Sites tag it, but no player would describe the game by it. It is listed only beside a more telling name. */
  isIncidental?: boolean;
  /** Ranging rooks pass through it too, so it is taken back from a side that goes on to swing its rook. */
  isStatic?: boolean;
}

const shape = (ja: string, en: string, when: string, rest?: Omit<Shape, 'name' | 'when'>): Shape => ({
  name: { ja, en },
  when,
  ...rest,
});

const isIncidental = true;
const isMutual = true;
const isStatic = true;

export const OPENINGS: Shape[] = [
  // Shapes that also arise in passing. Each comes again below, with the conditions that make it a plan.
  shape('矢倉', 'Yagura', 'S-77 R28', { isIncidental }),
  shape('雁木戦法', 'Snowroof', 'S-67 P66 P76 R28 B77|B88', { isIncidental, isStatic }),
  shape('右玉', 'Right King', 'K-48 R28|R29', { isIncidental, isStatic }),
  shape('中飛車', 'Central Rook', 'R28-58|R38-58|R48-58|R68-58|R78-58|R88-58', { isIncidental }),
  shape('四間飛車', 'Fourth File Rook', 'R28-68', { isIncidental }),
  shape('三間飛車', 'Third File Rook', 'R28-78', { isIncidental }),
  shape('向かい飛車', 'Opposing Rook', 'R28-88|R58-88|R68-88|R78-88 L99', { isIncidental, byPly: 40 }),

  // Static rook
  shape('引き角', 'Pullback Bishop', 'B88-79'),
  shape('UFO銀', 'UFO Silver', 'S27-36 P37 R28'),
  shape('対振り持久戦', 'Slow Game against Ranging Rook', 'B-77 K78 vs-ranging !ranging'),
  shape('腰掛け銀', 'Reclining Silver', 'S47-56 P46 P57'),
  shape('5筋位取り', 'Central Vanguard Pawn', 'S-56 P55 p53 k62|k72|k82|k81|k91'),
  shape('早繰り銀', 'Rushing Silver', 'S37-46 !ranging'),
  shape('矢倉', 'Yagura', 'S-77 R28 !B*|vs-ranging'),
  shape('雁木戦法', 'Snowroof', 'S67 G78 P66 P76 R28 B77|B88', { isStatic }),
  shape('袖飛車', 'Sleeve Rook', 'R28-38 .37 quiet'),
  shape('棒銀', 'Climbing Silver', 'S27-26 P37 R28'),
  shape('原始棒銀', 'Primitive Climbing Silver', 'S-27 P25 P37 R28 K59'),
  shape('鎖鎌銀', 'Sickle and Chain Silver', 'S-36 P46 P37 P57 .47 .56'),
  shape('棒金', 'Climbing Gold', 'G38-27 R28 r32|r34'),
  shape('右玉', 'Right King', 'K48 S47 R28|R29', { isStatic }),
  shape('右四間飛車', 'Right Fourth File Rook', 'R28-48'),
  shape('右四間飛車急戦', 'Rapid Right Fourth File Rook', 'R48 S56 r42 !ranging'),
  shape('右四間飛車左美濃', 'Right Fourth File Rook with Left Mino', 'R-48 S78 G69 G58 P67 .59 B88|B77'),
  shape('地下鉄飛車', 'Subway Rook', 'R29-99|R39-99'),
  shape('エルモ急戦', 'Elmo Rapid Attack', 'K78 S68 G79 S57 R28 P25 B88 vs-ranging b33'),
  shape('超速▲3七銀', 'Super-Rapid Silver', 'S37-46 R28 P57 r52 p55 !K59', { byPly: 24 }),
  shape('嬉野流', 'Ureshino', 'S79-68', { byPly: 2 }),
  shape('新嬉野流', 'New Ureshino', 'S68-57 P77 P27 B88 R28'),
  shape('鳥刺し', 'Bird Spear', 'K78 B79 P77 P56 R28 .68 vs-ranging'),
  shape('アヒル戦法', 'Duck', 'K58 S68 S48 G79 G39'),
  shape('相掛かり', 'Double Wing', 'P25 G78 P77 p85 g32 p33', { isMutual, byPly: 12 }),
  shape('相掛かり棒銀', 'Double Wing Climbing Silver', 'S-27 R28 G78 g32 .25 .26 P37 !vs-ranging|B*'),
  shape('ひねり飛車', 'Twisting Rook', 'R26-36 p34 r82 .25'),
  shape('横歩取り', 'Side Pawn Capture', 'R24-34 xP G78 g32 r86', { isMutual }),
  shape('角換わり', 'Bishop Exchange', 'B88-33 xB R28 r82', { isMutual }),
  shape('一手損角換わり', 'Tempo-Loss Bishop Exchange', 'B88-22 xB R28 white !vs-ranging'),
  shape('角換わり棒銀', 'Bishop Exchange Climbing Silver', 'S-26|S-27 R28 B* !vs-ranging'),
  shape('角換わり早繰り銀', 'Bishop Exchange Rushing Silver', 'S37-46 R28 P25 B* s33 !vs-ranging'),
  shape('角換わり腰掛け銀旧型', 'Classic Bishop Exchange Reclining Silver', 'S56 P57 N37 G58 R28 B* !vs-ranging'),
  shape('角換わり腰掛け銀', 'Bishop Exchange Reclining Silver', 'S56 P57 N37 G48 R29 B* !vs-ranging'),
  shape('角換わり右玉', 'Bishop Exchange Right King', 'K48 S47 N37 R29 S77|S66 B* !vs-ranging'),

  // Ranging rook
  shape('中飛車', 'Central Rook', 'R-58 first-swing'),
  shape('四間飛車', 'Fourth File Rook', 'R-68 first-swing'),
  shape('三間飛車', 'Third File Rook', 'R-78 first-swing'),
  shape('向かい飛車', 'Opposing Rook', 'R-88 first-swing'),
  shape('原始中飛車', 'Primitive Central Rook', 'R-58 first-swing B88 P77 S79'),
  shape('5筋位取り中飛車', 'Vanguard Central Rook', 'R58 P55 .54 .56 .57 ranging'),
  shape('ゴキゲン中飛車', 'Cheerful Central Rook', 'R-58 first-swing P76 P56 P67 B88|B77 r82 b22 .33 .44 !p83'),
  shape('角道オープン四間飛車', 'Open Fourth File Rook', 'R-68 first-swing B88 P76 P67 b22 .33 .44 .55 .77'),
  shape('ノーマル四間飛車', 'Normal Fourth File Rook', 'K-28|S-38 K28 S38 G49 R68 B77 P66 P76 P57'),
  shape('ノーマル三間飛車', 'Normal Third File Rook', 'K-28|S-38|G-58 K28 S38 G49 G58 R78 B77 P66 P76'),
  shape('藤井システム', 'Fujii System', 'N-37 R68 S38 K59 .17 k32|k22|k11'),
  shape('角交換振り飛車', 'Bishop-Exchange Ranging Rook', 'B-22 xB ranging'),
  shape('ダイレクト向かい飛車', 'Direct Opposing Rook', 'R28-88 first-swing S77 B* r82'),
  shape('早石田', 'Quick Ishida', 'R78 P75 p83|p84', { byPly: 16 }),
  shape('石田流', 'Ishida', 'R78-76 P75'),
  shape('石田流本組み', 'Full Ishida', 'R76 N77 ranging'),

  // Surprise attacks
  shape('鬼殺し', 'Demon Killer', 'N-77 P76 p34', { byPly: 4 }),
  shape('筋違い角', 'Wrong-Diagonal Bishop', 'B*-45 p34 p63', { byPly: 10 }),
  shape('パックマン戦法', 'Pac-Man', 'P-66 p34 P77', { byPly: 2 }),
];

const LEFT_HOLE = 'K99 S88|G88|S78|G78|S79|G79';
const RIGHT_HOLE = 'K19 S28|G28|S38|G38|S39|G39';

export const CASTLES: Shape[] = [
  shape('無敵囲い', 'Invincible Castle', 'K59 R58 S68 S48 G69 G49'),
  shape('中住まい', 'Central House', 'K59-58 P47 P57 P67 P87 .68 .69'),
  shape('アヒル囲い', 'Duck Castle', 'K58 S68 S48 G79 G39'),
  shape('いちご囲い', 'Strawberry Castle', 'K68 G78 G58 S79 P67 P57'),
  shape('中原囲い', 'Nakahara Castle', 'K69 G78 G59 S48 S88|S79'),
  shape('カニ囲い', 'Crab Castle', 'K69 G78 S68 G58 !B*'),
  shape('カブト囲い', 'Helmet Castle', 'K68 G78 S77 G58'),
  shape('オールド雁木', 'Classic Snowroof', 'K69 G78 G58 S67 S57'),
  shape('ツノ銀雁木', 'Horned Snowroof', 'S67 S47 G78 G58 R28 B77|B88 .48 .38'),

  // The king on the left, against a ranging rook
  shape('舟囲い', 'Boat Castle', 'K78 G69 G58 S79 S48 B88 .68'),
  shape('箱入り娘', 'Sheltered Daughter', 'G-68 K78 G69 S79 P67'),
  shape('居飛車金無双', 'Static Rook Peerless Golds', 'K78 G68 G58 S79'),
  shape('ボナンザ囲い', 'Bonanza Castle', 'K78 G68 G58 S77'),
  shape('エルモ囲い', 'Elmo Castle', 'K78 S68 G79 .69'),
  shape('左山囲い', 'Hidariyama Castle', 'K78 S68 G79 G59'),
  shape('左美濃', 'Left Mino', 'S78 G69 G58 K79|K88|K87|K77'),
  shape('天守閣美濃', 'Tower Mino', 'K87 S78 G69 P86'),

  shape('へこみ矢倉', 'Dented Yagura', 'K88 S77 G78 G68 P67'),
  shape('天野矢倉', 'Amano Yagura', 'K78 S77 G67 G68'),
  shape('金矢倉', 'Gold Yagura', 'K88 S77 G78 G67'),
  shape('銀矢倉', 'Silver Yagura', 'K88 S77 G78 S67'),
  shape('総矢倉', 'Complete Yagura', 'K88 S77 G78 G67 S57'),
  shape('居飛車金美濃', 'Static Rook Gold Mino', 'G69-78 K88 G67 S79 B77'),
  shape('居飛車銀冠', 'Static Rook Silver Crown', 'K88 S87 G78 P86'),
  shape('ミレニアム囲い', 'Millennium Castle', 'K89 S88 N77 G79|G78'),

  // The king on the right
  shape('大隅囲い', 'Osumi Castle', 'G49-48 K38 S39 P47 P37 P27'),
  shape('早囲い', 'Quick Castle', 'S39-48 K38 G49 P47 P37 P27'),
  shape('金無双', 'Peerless Golds', 'K38 G48 G58 S28'),
  shape('金美濃', 'Gold Mino', 'K28 G38 S48'),
  shape('右矢倉', 'Right Yagura', 'K28 G38 S37'),
  shape('片美濃囲い', 'Half Mino', 'K28 S38 G49 P47 P37 P27 .48 !G58'),
  shape('美濃囲い', 'Mino Castle', 'K28 S38 G49 G58 P37 P27 .48'),
  shape('木村美濃', 'Kimura Mino', 'K28 G38 S47 .48'),
  shape('高美濃囲い', 'High Mino', 'K28 S38 G49 G47 P27'),
  shape('ダイヤモンド美濃', 'Diamond Mino', 'K28 S38 G49 G58 S47'),
  shape('片銀冠', 'Half Silver Crown', 'G-38 K28 S27 P47'),
  shape('銀冠', 'Silver Crown', 'K28 S27 G38 G47'),

  shape('穴熊', 'Anaguma', LEFT_HOLE),
  shape('穴熊', 'Anaguma', RIGHT_HOLE),
  shape('居飛車穴熊', 'Static Rook Anaguma', `${LEFT_HOLE} !ranging`),
  shape('振り飛車穴熊', 'Ranging Rook Anaguma', `${LEFT_HOLE} ranging`),
  shape('振り飛車穴熊', 'Ranging Rook Anaguma', `${RIGHT_HOLE} ranging`),
  shape('松尾流穴熊', 'Matsuo Anaguma', 'K99 S88 S79 G78 G67'),
  shape('銀冠穴熊', 'Silver Crown Anaguma', 'K99 S87 G88 G78'),
  shape('ビッグ4', 'Big Four', 'K99 S87 S77 G88 G78'),
];
