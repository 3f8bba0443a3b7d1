@"%~dp0kiryoku.cmd" --style natural
