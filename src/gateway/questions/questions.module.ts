import { Module } from '@nestjs/common';
import { Answers } from './answers';
import { QuestionLinkController } from './question-link.controller';
import { QuestionsController } from './questions.controller';

@Module({ controllers: [QuestionsController, QuestionLinkController], providers: [Answers] })
export class QuestionsModule {}
