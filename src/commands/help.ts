import { MessageFlags } from 'discord.js';
import { attachmentsOf, isAddressedToBot, textOf } from '../bot/chat.ts';
import { type Command, described } from '../bot/command.ts';
import { MAX_PLIES, MAX_RECORD_BYTES } from '../kifu/game.ts';

const MEGABYTES = MAX_RECORD_BYTES / 2 ** 20;
const PLIES = MAX_PLIES.toLocaleString('en');

const HELP = {
  en: `**Kiryoku** shows where a shogi game was lost, and how well each side played.
### Play
- \`/play\` starts a match against an opponent that keeps the game close. You can also choose a level, a handicap or a clock. New to shogi? Try Level 1.
- Move with the menus under the board, or with \`/move\`: \`P-7f\`, \`7g7f\`, \`7776\` or \`７六歩\`. It also takes \`hint\`, \`undo\`, \`resign\` and \`board\`.
- \`/test\` estimates your strength from four games. A hint or a take-back keeps a game out of ratings.
### Send a game
- \`/rate\` takes a link, a file or moves. With none of them, it opens a box to paste into.
- Add \`side\` to see the boards from your side, and to count the game as yours.
- Long-press or right-click a message with a game in it, then **Apps → Rate this game**.
- Mention me with the game, or send it in a direct message to keep the report to yourself.

I open links to lishogi, Shogi Wars, Shogi Quest and others, and read KIF, KI2, CSA, JKF, USI and typed moves such as \`P-7f P-3d\` or \`▲７六歩△３四歩\`. A game can be up to ${MEGABYTES} MB and ${PLIES} moves.
### Read the report
- An **inaccuracy**, a **mistake** and a **blunder** lose 5, 10 and 20 points of win rate.
- **Engine match** is how often a side played the engine's first choice.
- **Mean loss** is how far a move changed the evaluation on average: −100 gives away a pawn a move. It counts only moves after the opening, in close positions, so one game says little.
- The buttons show you, and only you, the other mistakes, the flipped board, lettered pieces and the annotated KIF.
### Your record
- \`/profile\` pools your games into a rank, shows where you lose, and lets you retry your worst positions.
- \`/leaderboard\` ranks the server's week. Admins have it posted with \`/settings server\`.
- \`/settings me\` holds your site names, language, notation, pieces and privacy.
- I keep your games and settings. \`/forget\` gives you a copy, or deletes them.`,
  ja: `**Kiryoku** は将棋の棋譜を解析して、敗着と両対局者の指し手の質を示します。
### 対局
- \`/play\` で、互角の勝負を続ける相手と対局できます。レベル、駒落ち、持ち時間も選べます。初めての方にはレベル1がおすすめです。
- 盤面の下のメニューか \`/move\` で指します（\`７六歩\`、\`76ふ\`、\`同銀\`、\`7776\` など）。\`ヒント\`、\`待った\`、\`投了\`、\`盤面\` も入力できます。
- \`/test\` は4局の対局から棋力を推定します。ヒントや待ったを使った対局は推定に使いません。
### 棋譜の送り方
- \`/rate\` にリンク、ファイル、指し手のどれかを渡します。何も渡さなければ、貼り付け用の入力欄が開きます。
- 「手番」を指定すると、自分側から見た盤面で表示し、成績にも記録します。
- 棋譜のあるメッセージを長押し（または右クリック）して、**アプリ → この棋譜を解析** でも使えます。
- メンションやDMでも受け付けます。DMなら、結果はほかの人に見えません。

将棋ウォーズ、将棋クエスト、lishogi などのリンクと、KIF・KI2・CSA・JKF・USI、\`▲７六歩△３四歩\` のような指し手を読めます。1局の上限は${MEGABYTES}MB、${PLIES}手です。
### レポートの見方
- **疑問手**・**悪手**・**大悪手** は、勝率をそれぞれ5・10・20ポイント以上下げた手です。
- **最善手一致率** は、エンジンの第一候補と同じ手を指した割合です。
- **平均損失** は、1手あたりの評価値の変化です（−100で歩1枚の損）。序盤を過ぎた互角に近い局面だけを数えるので、1局では目安にとどまります。
- ボタンで、ほかの悪手、盤面の反転、英字の駒、解析付きKIFを表示できます（押した人にだけ見えます）。
### 成績と設定
- \`/profile\` は、これまでの対局から推定した棋力と苦手な場面を示します。悪手の局面の解き直しもできます。
- \`/leaderboard\` はサーバーの週間ランキングです。管理者は \`/settings server\` で毎週の投稿を設定できます。
- \`/settings me\` で、対局名、言語、符号、駒、公開範囲を設定できます。
- 対局と設定はボットに保存されます。\`/forget\` で受け取りや削除ができます。`,
};

export const help: Command = {
  name: 'help',
  definitions: [
    {
      name: 'help',
      ...described({
        en: 'How to play, send a game and read its report',
        ja: '対局の始め方、棋譜の送り方、レポートの見方',
      }),
    },
  ],

  async slash(interaction, { language }) {
    await interaction.reply({ content: HELP[language], flags: MessageFlags.Ephemeral });
  },

  chat: {
    accepts(message) {
      if (!isAddressedToBot(message) || attachmentsOf(message).length > 0) return false;
      const text = textOf(message);
      // A bare mention in a reply points at a game.
      return text === '' ? !message.reference : /^\/?(help|hi|hello|ヘルプ|使い方|こんにちは)[!?！？]?$/i.test(text);
    },
    run: (_, { reply, language }) => reply.show({ content: HELP[language] }),
  },
};
